import * as z from "zod";
import { type Capability, defineFunction, type Dispose } from "../../../sandbox/capability.js";
import { anyValue, type Value } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf, type RunningMod } from "../mods/index.js";
import { type Draft, patchesOf } from "./patches.js";
import type { PatchedTable } from "./table.js";
import { isFields } from "./values.js";

interface Tables {
  /** The schema of the argument that names one. */
  readonly name: z.ZodType<string>;
  /** The description of `patch`. */
  readonly patching: string;
  get(name: string): PatchedTable;
  /** Gives the function that takes the patch back. */
  add(mod: RunningMod, table: PatchedTable, draft: Draft): Dispose | undefined;
  /** After a script has added patches, or taken them back. */
  patched?(mod: RunningMod, table: PatchedTable): void;
}

const FUEL = { row: 100, patchedRow: 1_000, step: 100 };

const id = z.string().max(1_000).describe("id");

/** `rows`, `row`, `history` and `patch`, for a capability that offers mods some tables. */
export function tableFunctions(host: BaseHost, tables: Tables): Capability["functions"] {
  const { limits } = host;
  const kernel = kernelOf(host);
  const patches = patchesOf(host);
  const table = tables.name.describe("table");

  /** A starting mod sees what it would in a fresh start, where later mods have not loaded yet. */
  function read(mod: RunningMod, rows: PatchedTable, ids?: string[]): [id: string, row: Value][] {
    const place = mod.starting ? patches.placeOf(mod) : Infinity;
    let found: [string, unknown][] = [];
    if (!ids) bound(mod, rows.slots.size);
    patches.settleFor(mod, () => (found = rows.asOf(place, ids)));
    mod.charge(found.length * FUEL.row);
    return found as [string, Value][];
  }

  function bound(mod: RunningMod, rows: number): void {
    if (mod.starting || rows <= limits.rowsPerCall) return;
    fail(
      "over-quota",
      `Once it has started, a mod may take ${limits.rowsPerCall} rows in one call (rowsPerCall).`,
    );
  }

  function patch(mod: RunningMod, rows: PatchedTable, given: Record<string, unknown>): Dispose {
    const entries = Object.entries(given);
    bound(mod, entries.length);
    mod.charge(entries.length * FUEL.patchedRow);
    const locate = (): { file?: string } => ({ file: mod.manifest.main });
    const undo: (Dispose | undefined)[] = [];
    const takeBack = (): void => undo.forEach((dispose) => dispose?.());
    patches.settleFor(mod, () => {
      try {
        for (const [rowId, written] of entries)
          undo.push(tables.add(mod, rows, { id: rowId, patch: written, locate }));
      } catch (error) {
        takeBack();
        throw error;
      }
    });
    tables.patched?.(mod, rows);
    return () => {
      if (!mod.alive) return;
      patches.settleFor(mod, takeBack);
      tables.patched?.(mod, rows);
    };
  }

  return {
    rows: defineFunction({
      description: "A table's rows by id, with every patch so far.",
      args: [table],
      returns: z.record(z.string(), anyValue),
      handler: (mod, tableName) => Object.fromEntries(read(kernel.full(mod), tables.get(tableName))),
    }),
    row: defineFunction({
      description: "One row, or undefined if the table has none of this id.",
      args: [table, id],
      returns: anyValue,
      handler: (mod, tableName, rowId) => read(kernel.full(mod), tables.get(tableName), [rowId])[0]?.[1],
    }),
    history: defineFunction({
      description: "What mods have changed in a row, in the order applied.",
      args: [table, id],
      returns: z.array(z.object({ mod: z.string(), path: z.array(z.string()), value: anyValue })),
      handler(mod, tableName, rowId) {
        const changes = tables.get(tableName).history(rowId);
        mod.charge(changes.length * FUEL.step);
        return changes as never;
      },
    }),
    patch: defineFunction({
      description: tables.patching,
      args: [
        table,
        anyValue.refine(isFields, "must be an object with a patch for each row id.").describe("patches"),
      ],
      registers: { what: "patches from scripts", max: limits.patchCallsPerMod },
      handler: (mod, tableName, given) => patch(kernel.full(mod), tables.get(tableName), given as never),
    }),
  };
}
