import type { Result } from "../../../../sandbox/interpreter.js";
import type { ProfileEntry } from "../host.js";
import type { Run } from "./run.js";

/** Mods name hooks of their own, so the rows of one are bounded. */
const MAX_ROWS_PER_MOD = 256;

/** Adds up calls by mod and name. Times include the calls that a call sets off. */
export class Profile {
  private readonly mods = new Map<string, Map<string, ProfileEntry>>();

  /** Call what it returns when the call has ended. */
  begin({ id, sandbox }: Run, name: string): (result: Pick<Result, "fuelUsed">) => void {
    const entry = this.entryOf(id, name);
    const heapBefore = sandbox!.heapBytes;
    const startedAt = performance.now();
    return ({ fuelUsed }) => {
      entry.timeMs += performance.now() - startedAt;
      entry.calls++;
      entry.fuel += fuelUsed;
      entry.memoryBytes += sandbox!.heapBytes - heapBefore;
    };
  }

  entries(): ProfileEntry[] {
    const entries = [...this.mods.values()].flatMap((rows) =>
      [...rows.values()].map((entry) => ({ ...entry })),
    );
    return entries.sort((a, b) => b.fuel - a.fuel);
  }

  private entryOf(mod: string, wanted: string): ProfileEntry {
    let rows = this.mods.get(mod);
    if (!rows) this.mods.set(mod, (rows = new Map()));
    const name = rows.has(wanted) || rows.size < MAX_ROWS_PER_MOD ? wanted : "(other)";
    let entry = rows.get(name);
    if (!entry) rows.set(name, (entry = { mod, name, calls: 0, fuel: 0, timeMs: 0, memoryBytes: 0 }));
    return entry;
  }
}
