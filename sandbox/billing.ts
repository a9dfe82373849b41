import type { Meter } from "./engine/exports.js";
import { ModyardError } from "./errors.js";
import { OUT_OF_FUEL } from "./fault.js";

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

  constructor(private readonly meter: Meter) {}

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

  /** Charges just what was charged in a recording: so much from the meter, and so much beyond it. */
  repeat(fuel: number, overdraft: number): void {
    this.meter.setFuel(this.meter.getFuel() - Math.max(fuel, 0));
    this.overdraft += overdraft;
  }

  /** Pays for work before it is done. If the call has not the fuel, it ends: this throws `out-of-fuel`. */
  spend(fuel: number): void {
    const left = this.meter.getFuel();
    this.meter.setFuel(Math.max(left - Math.ceil(fuel), Math.min(left - FUEL.hostCall, -1)));
    if (!(fuel <= left)) throw new ModyardError(OUT_OF_FUEL.code, OUT_OF_FUEL.message);
  }
}
