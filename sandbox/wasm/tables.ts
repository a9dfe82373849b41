import { GuestError } from "../errors.js";
import type { Port } from "../extras/extra.js";
import { FUEL } from "./prices.js";
import type { Global, Table } from "./things.js";

/** Counts and prices the entries of one mod's tables, which lie outside its memory. */
export class Tables {
  /** All that can hold one of the script's values. */
  private readonly holders = new Set<Table | Global>();
  readonly mutables = new Set<Global>();
  private entries = 0;

  constructor(private readonly port: Port) {}

  note(holder: Table | Global): void {
    if (holder.type === "e") this.holders.add(holder);
    if ("mutable" in holder && holder.mutable) this.mutables.add(holder);
  }

  hasRoom(count: number): boolean {
    return this.entries + count <= this.port.limits.wasmTableEntries;
  }

  get refusal(): string {
    return `The mod's tables would have more entries than the limit (wasmTableEntries), which is ${this.port.limits.wasmTableEntries}.`;
  }

  /** Throws `over-quota`. */
  reserve(count: number): void {
    if (!this.hasRoom(count)) throw new GuestError("RangeError", this.refusal, "over-quota");
    this.port.billing.spend(count);
    this.entries += count;
  }

  /** A count that is larger than the table traps before any work is done. */
  touch(table: Table, count: number): void {
    if (count <= table.real.length)
      this.port.billing.spend(count * FUEL.tableEntry * Math.max(table.users, 1));
  }

  fitsMaximum({ real, most = 2 ** 32 - 1 }: Table, count: number): boolean {
    return real.length + count <= most;
  }

  /** Growing may copy the whole table, for each of its users. */
  reserveGrowth(table: Table, count: number): void {
    this.reserve(count);
    this.port.billing.spend((count * FUEL.tableEntry + table.real.length / 8) * Math.max(table.users, 1));
  }

  /** The ids of the script's values that are in a table or a global. */
  held(): number[] {
    const ids = new Set<unknown>();
    for (const { real } of this.holders) {
      const length = "length" in real ? real.length : 0;
      this.port.billing.spend(FUEL.tableEntry + length * 2);
      if ("value" in real) ids.add(real.value);
      else for (let i = 0; i < length; i++) ids.add(real.get(i));
    }
    return [...ids].filter((id) => typeof id === "number");
  }
}
