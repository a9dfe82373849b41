import type { Handle } from "./engine/exports.js";
import type { Machine } from "./engine/machine.js";
import type { ThrowSites } from "./throw-sites.js";

/** One fault a call is reported, so there is no use in keeping many. */
const MAX_TRACKED = 64;

/** The promises of one instance that were rejected with nothing to catch it. */
export class Rejections {
  any = false;
  /** The promise is held too, so that no other can take its address. */
  private readonly unhandled = new Map<bigint, [promise: Handle, reason: Handle]>();

  constructor(
    private readonly machine: Machine,
    private readonly sites: ThrowSites,
  ) {}

  track(promise: bigint, reason: bigint, handled: boolean): void {
    const { machine, unhandled } = this;
    machine.meter.setFuel(machine.meter.getFuel() - 100);
    if (handled) {
      unhandled.get(promise)?.forEach((handle) => machine.free(handle));
      unhandled.delete(promise);
    } else if (unhandled.size < MAX_TRACKED && !unhandled.has(promise)) {
      const kept = machine.retain(reason);
      unhandled.set(promise, [machine.retain(promise), kept]);
      this.sites.note(kept, true);
    }
    this.any = unhandled.size > 0;
  }

  /** Shows each reason to `visit`, and forgets them all. */
  drain(visit: (reason: Handle) => void): void {
    const handles = [...this.unhandled.values()];
    this.unhandled.clear();
    this.any = false;
    for (const [, reason] of handles) visit(reason);
    for (const handle of handles.flat()) this.machine.free(handle);
  }
}
