/** The host's side of `performance`. */
import type { Native, Port } from "./extra.js";

const FUEL_PER_CALL = 20;

export function serve({ machine, billing, clock }: Port): Native {
  return () => {
    billing.spend(FUEL_PER_CALL);
    machine.fields[0] = clock.nowMs() - clock.startDateMs;
    machine.fields[1] = clock.startDateMs;
    return 0;
  };
}
