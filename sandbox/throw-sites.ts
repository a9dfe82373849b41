import type { Handle } from "./engine/exports.js";
import type { Image } from "./engine/image.js";
import type { Machine } from "./engine/machine.js";
import { JS_CLASS, JS_TAG } from "./engine/pinned.js";
import { classOf } from "./engine/values.js";

/** Enough for some dozens. A script that steers by throwing makes thousands, and catches them. */
const FUEL_PER_CALL = 30_000;

/**
 * Where values that are no Errors were thrown, as in `throw "full"`. The engine notes a stack only in an Error, so one
 * is made for each. The meter's spare fuel pays, since most are caught and never asked about.
 */
export class ThrowSites {
  private readonly errors = new Map<string, Handle>();
  private fuel = FUEL_PER_CALL;

  constructor(
    private readonly machine: Machine,
    private readonly image: Image,
    /** So much of the spare fuel is left for upkeep. */
    private readonly reserve: number,
  ) {}

  /** The script is throwing the value, or rejecting a promise with it. */
  note(value: Handle, isRejection: boolean): void {
    const { machine } = this;
    const { meter } = machine;
    const spare = this.fuel > 0 ? meter.getSpare() : 0;
    if (spare <= this.reserve) return isRejection ? undefined : this.forget();
    const isObject = machine.tagOf(value) === JS_TAG.OBJECT;
    if (isObject && classOf(machine, machine.lowOf(value)) === JS_CLASS.ERROR) return;
    const key = this.keyOf(value);
    const earlier = this.errors.get(key);
    // An async function passes on what was thrown in it.
    if (earlier && isRejection) return;
    const used = machine.offMeter(() => {
      if (earlier) machine.free(earlier);
      const made = machine.call(this.image.entries.newError, 0);
      const overflow = machine.thrownBy(made);
      if (overflow) machine.free(made);
      this.errors.set(key, overflow || made);
    }, FUEL_PER_CALL);
    this.fuel -= used;
    meter.setSpare(Math.max(spare - used, 0));
  }

  /** An Error that was made where the value was last thrown. */
  errorAt(value: Handle): Handle | undefined {
    return this.errors.size > 0 ? this.errors.get(this.keyOf(value)) : undefined;
  }

  /** The outermost call has ended. */
  reset(): void {
    this.fuel = FUEL_PER_CALL;
    this.forget();
  }

  private forget(): void {
    if (this.errors.size === 0) return;
    for (const error of this.errors.values()) this.machine.free(error);
    this.errors.clear();
  }

  private keyOf(value: Handle): string {
    return `${this.machine.tagOf(value)} ${this.machine.lowOf(value)}`;
  }
}
