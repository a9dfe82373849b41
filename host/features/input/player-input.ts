import { MODIFIER_ID } from "./control.js";
import type { ActionEvent, ActionHandlers } from "./input.js";
import { KEYS } from "./key-table.js";
import { Readings } from "./readings.js";
import { DEFAULT_HOLD_MS, DEFAULT_REPEAT_MS, type Entry, type Registry } from "./registry.js";
import type { Frame } from "./shape.js";

export interface Services {
  readonly registry: Registry;
  readonly maxHeld: number;
  nowMs(): number;
  /** Runs a handler, and reports what it throws. */
  guard<Result>(run: () => Result): Result | undefined;
}

interface Hold {
  readonly sinceMs: number;
  /** When `onRepeat` is next due; undefined until `onHold` has run. */
  repeatAtMs?: number;
}

/** What one player holds, on the host. Any handler may remove a control, or the player, while it runs. */
export class PlayerInput {
  readonly readings = new Readings();
  readonly toggledOn = new Set<Entry>();
  readonly #holds = new Map<Entry, Hold>();
  #keys = new Set<string>();
  /** Counts calls of `releaseAll`, so that a frame is dropped if a handler ends the player's link. */
  #releases = 0;

  constructor(
    private readonly player: string,
    private readonly services: Services,
  ) {}

  isDown(id: string): boolean {
    const entry = this.services.registry.byId.get(id);
    return entry !== undefined && this.#holds.has(entry);
  }

  /** The client chose everything here: a control that is not registered, or not of that kind, is passed over. */
  receive({ press = [], held = [], levels = [], motion = [], keys = [] }: Frame): void {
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
    const before = this.readings.values;
    this.readings.values = new Map();
    this.announce(before);
  }

  /** The game's handlers are still owed their release; a mod's are gone with the control. */
  forget(entry: Entry): void {
    if (entry.control.mod) this.#holds.delete(entry);
    else this.#release(entry);
    this.readings.forget(entry.control);
    this.toggledOn.delete(entry);
  }

  /** Sums the axes. Every player's are summed before any handler runs. */
  step(deltaMs: number): ReadonlyMap<string, number> {
    const before = this.readings.values;
    this.readings.step(deltaMs);
    return before;
  }

  announce(valuesBefore: ReadonlyMap<string, number>): void {
    const { values, samples } = this.readings;
    if (this.#holds.size + values.size + valuesBefore.size === 0) return;
    for (const [entry, hold] of this.#holds) this.#advance(entry, hold);
    for (const id of new Set([...valuesBefore.keys(), ...values.keys()])) {
      const onValue = this.services.registry.axes.get(id)?.onValue;
      if (onValue)
        this.services.guard(() =>
          onValue({ player: this.player, value: values.get(id) ?? 0, samples: samples.get(id) ?? 0 }),
        );
    }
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
    const hold = { sinceMs: this.services.nowMs() };
    const releases = this.#releases;
    if (this.#holds.size >= maxHeld) return false;
    if (entry.when && !guard(() => entry.when!(this.#event(entry, hold)))) return false;
    if (releases !== this.#releases || !registry.bySerial.has(entry.control.serial)) return false;
    this.#holds.set(entry, hold);
    this.readings.press(entry.control);
    if (!this.toggledOn.delete(entry)) this.toggledOn.add(entry);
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
    for (const handlers of [...entry.handlers]) {
      if (handlers[name]) this.services.guard(() => handlers[name]!(this.#event(entry, hold)));
    }
  }

  #setKeys(names: readonly string[]): void {
    const before = this.#keys;
    const { keyListeners } = this.services.registry;
    if (before.size + keyListeners.size === 0) return;
    const now = (this.#keys = new Set(names.filter((name) => KEYS.get(name)?.kind === "button")));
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
