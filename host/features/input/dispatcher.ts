import type { Control } from "./control.js";
import type { KeyIndex } from "./key-index.js";
import { clamp, Readings } from "./readings.js";
import { type Frame, MAX_MOTION, MAX_SAMPLES, type Pointer } from "./shape.js";

/** What the dispatcher needs of the client around it. */
export interface Surroundings {
  index(): KeyIndex;
  maxHeld(): number;
  wantsAnyKey(): boolean;
  /** Undefined also while nobody asks for it. */
  pointer(): Pointer | undefined;
  send(frame: Frame): void;
  changed(control: Control, down: boolean): void;
}

/** Sticks and mice report far more often than a host ticks. Presses and releases never wait. */
const ANALOG_INTERVAL_MS = 15;
/** The last frame goes again after this, in case the host's rate limit dropped it. */
const REPEAT_AFTER_MS = 1000;

/** A stick at rest trembles, and the host need not hear of it. */
function significant(level: number, { feeds }: Control): number {
  return feeds.some(({ deadZone = 0 }) => Math.abs(level) > deadZone) ? Math.round(level * 1000) / 1000 : 0;
}

/** Turns keys into controls, and tells the host. */
export class Dispatcher {
  readonly readings = new Readings();
  /** What each key pressed when it went down, which is what it releases whatever has changed since. */
  readonly #held = new Map<string, { controls: Control[]; bound: boolean }>();
  readonly #sticks = new Map<string, { controls: Control[]; level: number }>();
  readonly #motion = new Map<Control, [distance: number, samples: number]>();
  #analogPending = false;
  #repeatPending = false;
  #sinceSentMs = Infinity;
  #pointerSent: string | undefined;

  constructor(private readonly around: Surroundings) {}

  /** Whether the key is bound to anything. */
  press(key: string, modifiers: number): boolean {
    const already = this.#held.get(key);
    if (already) return already.bound;
    const index = this.around.index();
    const own = index.match(key, modifiers);
    const room = Math.max(0, this.around.maxHeld() - this.readings.down.size);
    const controls = [...own, ...index.matchAnyKey(modifiers)].slice(0, room);
    this.#held.set(key, { controls, bound: own.length > 0 });
    const fresh = controls.filter((control) => !this.readings.down.has(control));
    for (const control of fresh) this.readings.press(control);
    if (controls.length > 0 || this.around.wantsAnyKey()) this.#send(controls);
    for (const control of fresh) this.around.changed(control, true);
    return own.length > 0;
  }

  release(key: string): void {
    const controls = this.#held.get(key)?.controls;
    if (!controls) return;
    this.#held.delete(key);
    const others = [...this.#held.values()];
    const freed = controls.filter(
      (control) =>
        !others.some((other) => other.controls.includes(control)) && this.readings.down.delete(control),
    );
    if (freed.length > 0 || this.around.wantsAnyKey()) this.#send([]);
    for (const control of freed) this.around.changed(control, false);
  }

  heldKeys(): string[] {
    return [...this.#held.keys()];
  }

  tilt(key: string, level: number, modifiers: number): boolean {
    const controls = this.around.index().match(key, modifiers);
    const before = this.#sticks.get(key)?.controls ?? [];
    this.#sticks.set(key, { controls, level });
    for (const control of new Set([...before, ...controls])) {
      let sum = 0;
      for (const stick of this.#sticks.values()) if (stick.controls.includes(control)) sum += stick.level;
      const now = significant(clamp(sum, 1), control);
      this.#analogPending ||= now !== (this.readings.levels.get(control) ?? 0);
      this.readings.setLevel(control, now);
    }
    return controls.length > 0;
  }

  move(key: string, distance: number, modifiers: number): boolean {
    const controls = this.around.index().match(key, modifiers);
    for (const control of controls) {
      const [moved, samples] = this.#motion.get(control) ?? [0, 0];
      this.#motion.set(control, [clamp(moved + distance, MAX_MOTION), Math.min(samples + 1, MAX_SAMPLES)]);
      this.readings.move(control, distance, 1);
      this.#analogPending = true;
    }
    return controls.length > 0;
  }

  releaseAll(): void {
    for (const key of this.#sticks.keys()) this.tilt(key, 0, 0);
    this.#sticks.clear();
    for (const key of this.heldKeys()) this.release(key);
    if (this.#analogPending) this.#send([]);
  }

  forget(control: Control): void {
    const wasDown = this.readings.down.has(control);
    this.readings.forget(control);
    this.#motion.delete(control);
    for (const held of [...this.#held.values(), ...this.#sticks.values()]) {
      held.controls = held.controls.filter((other) => other !== control);
    }
    if (wasDown) this.around.changed(control, false);
  }

  update(deltaMs: number): void {
    this.readings.step(deltaMs);
    this.#sinceSentMs += deltaMs;
    this.#analogPending ||= JSON.stringify(this.around.pointer()) !== this.#pointerSent;
    if (this.#analogPending && this.#sinceSentMs >= ANALOG_INTERVAL_MS) this.#send([]);
    else if (this.#repeatPending && this.#sinceSentMs >= REPEAT_AFTER_MS) {
      this.#send([]);
      this.#repeatPending = false;
    }
  }

  #send(pressed: readonly Control[]): void {
    const { down, levels } = this.readings;
    const most = this.around.maxHeld();
    const frame: Frame = {};
    if (pressed.length > 0) frame.press = pressed.map(({ serial }) => serial);
    if (down.size > 0) frame.held = Array.from(down, ({ serial }) => serial);
    if (levels.size > 0)
      frame.levels = [...levels].slice(0, most).map(([{ serial }, level]) => [serial, level]);
    if (this.#motion.size > 0)
      frame.motion = [...this.#motion].slice(0, most).map(([{ serial }, moved]) => [serial, ...moved]);
    if (this.around.wantsAnyKey()) frame.keys = this.heldKeys();
    const pointer = this.around.pointer();
    if (pointer) frame.pointer = pointer;
    this.#pointerSent = JSON.stringify(pointer);
    this.#motion.clear();
    this.#analogPending = false;
    this.#repeatPending = true;
    this.#sinceSentMs = 0;
    this.around.send(frame);
  }
}
