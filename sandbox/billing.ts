import { decode, encode } from "./codec.js";
import type { Meter } from "./engine/machine.js";
import { ModyardError } from "./errors.js";
import type { SandboxLimits } from "./limits.js";

/** What the host's side of the boundary costs. The engine meters the guest's side itself. */
export const FUEL = { hostCall: 400, error: 5_000, char: 1, value: 30 } as const;

/** Who pays for some work in the host. */
export interface Purse {
  fuelLeft(): number;
  charge(fuel: number): void;
}

/** Puts the host's work for one instance on that instance's meter. */
export class Billing implements Purse {
  /** Charged beyond what the meter can take without trapping. */
  overdraft = 0;

  constructor(
    private readonly meter: Meter,
    private readonly limits: SandboxLimits,
  ) {}

  fuelLeft(): number {
    return this.meter.getFuel();
  }

  /** Takes fuel from the call under way, which is interrupted rather than trapped if that is too much. */
  charge(fuel: number): void {
    const before = this.meter.getFuel();
    const after = Math.min(before, Math.max(before - fuel, -1));
    this.overdraft += fuel - (before - after);
    this.meter.setFuel(after);
  }

  /** Takes the fuel for entering the host, if there is any. Asking again and again with none leads to the trap. */
  admit(fuel: number): boolean {
    const left = this.meter.getFuel() - fuel;
    this.meter.setFuel(left < 0 ? left - FUEL.error : left);
    return left >= 0;
  }

  /** Reads what the guest sent. Throws `bad-value`. */
  decode(text: string, revive?: (text: string) => unknown): unknown {
    const { valueChars, valueDepth } = this.limits;
    if (text.length > valueChars) {
      const message = `The value has ${text.length} characters as JSON, and the limit (valueChars) is ${valueChars}.`;
      throw new ModyardError("bad-value", message);
    }
    this.chargeForCopy(text);
    try {
      // The list of arguments is not one of the value's own levels.
      return decode(text, valueDepth + 1, revive);
    } catch (error) {
      if (error instanceof ModyardError) throw error;
      const message = `Cannot copy the value: ${(error as Error).message} (valueDepth is ${valueDepth}).`;
      throw new ModyardError("bad-value", message);
    }
  }

  /** Writes a value for the guest. Throws `host-error`. */
  encode(value: unknown): string {
    let text: string;
    try {
      text = encode(value);
    } catch (error) {
      throw new ModyardError("host-error", `The game's value cannot be copied: ${(error as Error).message}.`);
    }
    this.chargeForCopy(text);
    return text;
  }

  private chargeForCopy(text: string): void {
    let values = 1;
    for (let at = text.indexOf(","); at >= 0; at = text.indexOf(",", at + 1)) values++;
    this.charge(text.length * FUEL.char + values * FUEL.value);
  }
}
