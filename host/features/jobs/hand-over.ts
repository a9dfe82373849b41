import type { HandOver } from "../../kernel/mods/running/answers.js";
import type { Run } from "../../kernel/mods/running/run.js";
import type { Limits } from "../../limits.js";
import { fuelToRead, piecesOf, SMALL_FUEL, withBytes } from "./pieces.js";

const PIECES_PER_TICK = 4;
/** Further answers wait while the mod has less than this share of a tick's fuel, which its handlers need. */
const KEPT_SHARE = 3 / 4;

/** What a mod has been handed in one tick. */
interface Share {
  period: number;
  fuel: number;
  isAnswered: boolean;
}

/**
 * A mod cannot choose when its jobs end, nor how many end together, so their results must not take the fuel of its
 * tick. They are read from `jobResultFuel`, over several ticks if need be. A small one just comes with its answer.
 */
export function handOver({ jobResultFuel, tickFuel }: Limits): HandOver {
  const shares = new WeakMap<Run, Share>();
  const allowance = Math.max(jobResultFuel, PIECES_PER_TICK * SMALL_FUEL);
  return (run, ticket, value) => {
    const isSmall = fuelToRead(value) < SMALL_FUEL;
    const pieces = piecesOf(isSmall ? [] : [value], allowance / PIECES_PER_TICK);
    let next = pieces.next();
    return (period, send) => {
      let share = shares.get(run);
      if (share?.period !== period) shares.set(run, (share = { period, fuel: allowance, isAnswered: false }));
      for (; !next.done; next = pieces.next()) {
        const { path, part } = next.value;
        const fuel = next.value.fuel + fuelToRead(path) + SMALL_FUEL;
        // The mod chooses the value, so an estimate may make a piece wait, but never raises its budget.
        if (fuel > share.fuel && share.fuel < allowance) return undefined;
        const { fault, fuelUsed } = send([ticket, false, withBytes(part), path], share.fuel);
        share.fuel -= fuelUsed;
        if (fault) return [ticket, true, [fault.code, "The job's result could not be read (jobResultFuel)."]];
      }
      if (share.isAnswered && run.account.balance < tickFuel * KEPT_SHARE) return undefined;
      share.isAnswered = true;
      return [ticket, false, isSmall ? withBytes(value) : undefined];
    };
  };
}
