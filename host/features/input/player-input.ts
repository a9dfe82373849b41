import { MODIFIER_ID } from "./control.js";
import type { ActionEvent, ActionHandlers } from "./input.js";
import { KEYS } from "./key-table.js";
import { type AxisServices, PlayerAxes } from "./player-axes.js";
import { Readings } from "./readings.js";
import { DEFAULT_HOLD_MS, DEFAULT_REPEAT_MS, type Ear, type Entry } from "./registry.js";
import type { Frame, Pointer } from "./shape.js";

export interface Services extends AxisServices {
  readonly maxHeld: number;
  nowMs(): number;
}

interface Hold {
  readonly sinceMs: number;
  /** When `onRepeat` is next due; undefined until `onHold` has run. */
  repeatAtMs?: number;
  /** The mods that heard the press, and whether the last of them consumed it. */
  ears?: Ear[];
  consumed?: boolean;
}

/** What one player holds, on the host. Any handler may remove a control, or the player, while it runs. */
export class PlayerInput {
  readonly readings = new Readings();
  readonly axes: PlayerAxes;
  pointer: Pointer | undefined;
  readonly toggledOn = new Set<Entry>();
  readonly #holds = new Map<Entry, Hold>();
  #keys = new Set<string>();
  /** Counts calls of `releaseAll`, so that a frame is dropped if a handler ends the player's link. */
  #releases = 0;

  constructor(
    private readonly player: string,
    private readonly services: Services,
  ) {
    this.axes = new PlayerAxes(player, this.readings, services);
  }

  /** With `raw`, also if a mod has consumed the press. */
  isDown(id: string, raw = false): boolean {
    const entry = this.services.registry.byId.get(id);
    const hold = entry && this.#holds.get(entry);
    return hold !== undefined && (raw || !hold.consumed);
  }

  /** The client chose everything here: a control that is not registered, or not of that kind, is passed over. */
  receive({ press = [], held = [], levels = [], motion = [], keys = [], pointer }: Frame): void {
    this.pointer = pointer;
    const { bySerial } = this.services.registry;
    const releases = this.#releases;
    const tilted = new Map(levels);
    for (const control of this.readings.levels.keys())
      if (!tilted.has(control.serial)) this.readings.setLevel(control, 0);
    for (const [serial, level] of tilted) {
      const control = bySerial.get(serial)?.control;
      if (control?.accepts.includes("stick")) this.readings.setLevel(control, level);
    }
    for (const [serial, distance, samples] of motion) {
      const control = bySerial.get(serial)?.control;
      if (control?.accepts.includes("motion")) this.readings.move(control, distance, samples);
    }
    const stillHeld = new Set(held);
    for (const entry of [...this.#holds.keys()])
      if (!stillHeld.has(entry.control.serial)) this.#release(entry);
    for (const serial of new Set(press)) {
      if (releases !== this.#releases) return;
      const entry = stillHeld.has(serial) ? bySerial.get(serial) : undefined;
      if (entry && this.#press(entry) && entry.control.consume) break;
    }
    if (releases === this.#releases) this.#setKeys(keys);
  }

  releaseAll(): void {
    this.#releases++;
    this.receive({});
  }

  /** There will be no more ticks, so axes come to rest now. */
  leave(): void {
    this.releaseAll();
    this.axes.take();
    this.axes.offer();
    this.announce();
  }

  /** The game's handlers are still owed their release; a mod's are gone with the control. */
  forget(entry: Entry): void {
    if (entry.control.mod) this.#holds.delete(entry);
    else this.#release(entry);
    this.readings.forget(entry.control);
    this.toggledOn.delete(entry);
  }

  /** Sums the axes. Every player's are summed before any handler runs. */
  step(deltaMs: number): void {
    this.readings.step(deltaMs);
    this.axes.take(this.readings.values);
  }

  announce(): void {
    for (const [entry, hold] of this.#holds) if (!this.#isPaused(entry)) this.#advance(entry, hold);
    this.axes.announce();
  }

  /** A key that only feeds an axis is followed through a pause, so that it works as soon as that ends. */
  #isPaused({ control, handlers, whilePaused }: Entry): boolean {
    return this.services.isPaused(this.player) && !whilePaused && (control.action || handlers.size > 0);
  }

  #advance(entry: Entry, hold: Hold): void {
    const { holdMs = DEFAULT_HOLD_MS, repeatMs = DEFAULT_REPEAT_MS } = entry;
    const nowMs = this.services.nowMs();
    const dueMs = hold.repeatAtMs ?? hold.sinceMs + holdMs;
    if (nowMs < dueMs) return;
    const first = hold.repeatAtMs === undefined;
    // Repeats that a long tick passed over are not made up for.
    hold.repeatAtMs = dueMs + repeatMs > nowMs ? dueMs + repeatMs : nowMs + repeatMs;
    if (first) this.#tell(entry, "onHold", hold);
    if (this.#holds.has(entry)) this.#tell(entry, "onRepeat", hold);
  }

  /** Whether the action takes the press. */
  #press(entry: Entry): boolean {
    if (this.#holds.has(entry)) return true;
    const { registry, maxHeld, guard } = this.services;
    const hold: Hold = { sinceMs: this.services.nowMs() };
    const releases = this.#releases;
    if (this.#holds.size >= maxHeld || this.#isPaused(entry)) return false;
    if (entry.when && !guard(() => entry.when!(this.#event(entry, hold)))) return false;
    const { id } = entry.control;
    for (const ear of registry.ears.get(id) ?? []) {
      if (hold.consumed || !registry.ears.get(id)?.includes(ear)) continue;
      (hold.ears ??= []).push(ear);
      hold.consumed = ear.consumes(this.player);
    }
    if (releases !== this.#releases || !registry.bySerial.has(entry.control.serial)) return false;
    this.#holds.set(entry, hold);
    if (!hold.consumed) this.readings.press(entry.control);
    if (!hold.consumed && !this.toggledOn.delete(entry)) this.toggledOn.add(entry);
    this.#tell(entry, "onPress", hold);
    return true;
  }

  #release(entry: Entry): void {
    const hold = this.#holds.get(entry);
    if (!hold) return;
    this.#holds.delete(entry);
    this.readings.down.delete(entry.control);
    this.#tell(entry, "onRelease", hold);
  }

  #event(entry: Entry, { sinceMs }: Hold): ActionEvent {
    const heldMs = this.services.nowMs() - sinceMs;
    return { player: this.player, heldMs, modifier: this.isDown(MODIFIER_ID), on: this.toggledOn.has(entry) };
  }

  #tell(entry: Entry, name: keyof ActionHandlers, hold: Hold): void {
    for (const ear of hold.ears ?? []) {
      if (this.services.registry.ears.get(entry.control.id)?.includes(ear))
        ear[name]?.(this.#event(entry, hold));
    }
    for (const handlers of hold.consumed ? [] : [...entry.handlers]) {
      if (handlers[name]) this.services.guard(() => handlers[name]!(this.#event(entry, hold)));
    }
  }

  #setKeys(names: readonly string[]): void {
    const before = this.#keys;
    const { keyListeners } = this.services.registry;
    if (before.size + keyListeners.size === 0) return;
    const isPaused = this.services.isPaused(this.player);
    const counts = (name: string): boolean =>
      KEYS.get(name)?.kind === "button" && (!isPaused || before.has(name));
    const now = (this.#keys = new Set(names.filter(counts)));
    for (const key of new Set([...before, ...now])) {
      if (before.has(key) === now.has(key)) continue;
      for (const held of [...keyListeners]) {
        if (this.#keys !== now && now.has(key)) return;
        if (keyListeners.has(held))
          this.services.guard(() => held.listener({ player: this.player, key, down: now.has(key) }));
      }
    }
  }
}
