import type { Control, Feed } from "./control.js";

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

function shaped(level: number, { deadZone = 0, exponent = 1 }: Feed): number {
  const beyond = Math.abs(level) - Math.max(0, deadZone);
  return beyond > 0 ? Math.sign(level) * (beyond / (1 - Math.max(0, deadZone))) ** Math.max(0, exponent) : 0;
}

function add<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  if (amount !== 0) totals.set(key, (totals.get(key) ?? 0) + amount);
}

/**
 * One player's controls, and the axes that they add up to. The host and the client each keep one. A step
 * costs what is held, whatever is defined.
 */
export class Readings {
  readonly down = new Set<Control>();
  readonly levels = new Map<Control, number>();
  /** The axes that were not zero in the last step. */
  values = new Map<string, number>();
  /** Presses and movements in the last step, for actions and for axes. */
  samples = new Map<string, number>();

  /** A tap that begins and ends between two steps still counts for one. */
  readonly #tapped = new Set<Control>();
  readonly #motion = new Map<Control, number>();
  readonly #counts = new Map<Control, number>();
  /** Unreal's Toggle variables that are on, each with the control that turned it on. */
  readonly #toggled = new Map<string, Control>();

  press(control: Control): void {
    this.down.add(control);
    this.#tapped.add(control);
    add(this.#counts, control, 1);
    for (const { axis, mode } of control.feeds) {
      if (mode === "toggle" && !this.#toggled.delete(axis)) this.#toggled.set(axis, control);
    }
  }

  setLevel(control: Control, level: number): void {
    if (level === (this.levels.get(control) ?? 0)) return;
    if (level === 0) this.levels.delete(control);
    else this.levels.set(control, level);
    add(this.#counts, control, 1);
  }

  move(control: Control, distance: number, samples: number): void {
    add(this.#motion, control, distance);
    add(this.#counts, control, samples);
  }

  forget(control: Control): void {
    for (const holder of [this.down, this.levels, this.#tapped, this.#motion, this.#counts])
      holder.delete(control);
    for (const { axis } of control.feeds) if (this.#toggled.get(axis) === control) this.#toggled.delete(axis);
  }

  /** Drops the taps and the motion since the last step. */
  forgetMoves(): void {
    for (const holder of [this.#tapped, this.#motion, this.#counts]) holder.clear();
  }

  step(deltaMs: number): void {
    const active =
      this.down.size + this.levels.size + this.#counts.size + this.#motion.size + this.#toggled.size;
    if (active + this.values.size + this.samples.size === 0) return;
    this.values = new Map();
    this.samples = new Map();
    const flags = new Set(this.#toggled.keys());
    for (const control of new Set([
      ...this.down,
      ...this.levels.keys(),
      ...this.#counts.keys(),
      ...this.#motion.keys(),
    ])) {
      this.#addControl(control, deltaMs, flags);
    }
    for (const axis of flags) add(this.values, axis, 1);
    for (const [axis, value] of this.values)
      if (value === 0 || !Number.isFinite(value)) this.values.delete(axis);
    this.forgetMoves();
  }

  #addControl(control: Control, deltaMs: number, flags: Set<string>): void {
    const pressed = this.down.has(control) || this.#tapped.has(control);
    const level = clamp((this.levels.get(control) ?? 0) + Number(pressed), 1);
    const count = this.#counts.get(control) ?? 0;
    if (control.action) add(this.samples, control.id, count);
    for (const feed of control.feeds) {
      if (feed.mode === "button" && pressed) flags.add(feed.axis);
      else if (feed.mode === "count") add(this.values, feed.axis, count);
      else if (feed.mode === "level") {
        const reading = shaped(level, feed) + (this.#motion.get(control) ?? 0);
        add(this.values, feed.axis, reading * feed.scale * (feed.perSecond ? deltaMs / 1000 : 1));
        add(this.samples, feed.axis, count);
      }
    }
  }
}
