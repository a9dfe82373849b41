import type { Billing } from "./billing.js";
import type { Machine } from "./engine/machine.js";
import type { SandboxLimits } from "./limits.js";

/** The least growth of the heap between two collections, or two attempts at one. */
const LEAST_STEP_BYTES = 64 * 1024;
/** The C stack, and what the allocator wastes. */
const UNCOUNTED_BYTES = 2 * 2 ** 20;

/** Upkeep cannot wait, so it may save up for this many ticks: enough to grow or free all that fits in 32 MiB. */
const SAVED_TICKS = 8;
/** With a budget and a margin, it must fit in the meter's 31 bits. */
const MOST_SPARE = 1e8;

/**
 * Pays for an instance's memory to be managed. That work grows with the live objects, and any call may set it off, so
 * it does not take that call's fuel. The cycle collector has one allowance, and waits while that is overdrawn. The
 * other is the meter's spare fuel, for the upkeep that additions.wat describes.
 */
export class Collector {
  private credit = 0;
  private period = -Infinity;

  constructor(
    private readonly machine: Machine,
    private readonly billing: Billing,
    private readonly limits: SandboxLimits,
    /** A call with more fuel than this, such as a load, pays for its own collections. */
    private readonly ordinaryFuel: number,
  ) {}

  get mostSpare(): number {
    return Math.min(SAVED_TICKS * this.limits.collectorFuel, MOST_SPARE);
  }

  /** Makes the instance's past of no effect on what its calls cost. */
  reset(): void {
    this.period = -Infinity;
  }

  /** Adds the allowances of the ticks that have passed. */
  renew(period: number): void {
    if (period === this.period) return;
    const { meter } = this.machine;
    const { collectorFuel } = this.limits;
    const earned = Math.min(period - this.period, 1e9) * collectorFuel;
    this.credit = Math.min(collectorFuel, this.credit + earned);
    meter.setSpare(Math.min(this.mostSpare, meter.getSpare() + earned));
    this.period = period;
  }

  collect(): void {
    const { machine, billing } = this;
    const { meter, at } = machine;
    const callPays = this.credit < 0 && billing.fuelLeft() > this.ordinaryFuel;
    if (this.credit < 0 && !callPays)
      return meter.collectAt(at.runtime, meter.heapInUse(at.runtime) + LEAST_STEP_BYTES);
    const fuel = machine.offMeter(() => meter.runCollector(at.runtime));
    if (callPays) billing.charge(fuel);
    else this.credit -= fuel;
    const live = meter.heapInUse(at.runtime);
    const room = machine.heapLimit - UNCOUNTED_BYTES - live;
    meter.collectAt(at.runtime, live + Math.max(LEAST_STEP_BYTES, Math.min(live, room) / 2));
  }
}
