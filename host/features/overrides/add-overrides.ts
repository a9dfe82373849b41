import * as z from "zod";
import { defineCapability } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import {
  type Conflict,
  type PatchedTable,
  patchesOf,
  type RowChange,
  tableFunctions,
} from "../../kernel/patches/index.js";
import { type Overridable, overridablesOf, type OverrideTable } from "../../kernel/patches/overridable.js";
import { describeIssues, quote } from "../../kernel/text/index.js";
import { type IsLocked, lockSchema, type OverrideLock, readLock } from "./locks.js";
import { OpenTable } from "./open-table.js";

export interface OverrideOptions {
  /** What no mod may change. */
  locked?: { readonly [Table in OverrideTable]?: OverrideLock };
}

/** What mods have done to the game's own things. */
export interface Overrides {
  /** What mods have changed in a row, in the order applied. */
  history(table: OverrideTable, id: string): RowChange[];
  /** The fields that mods set to different values, here and in content tables. These tables' names are in brackets. */
  conflicts(): Conflict[];
}

const tableName = z.enum(["items", "controls", "chat", "bars", "menus"]);
const optionsSchema = z.strictObject({
  locked: z.partialRecord(tableName, lockSchema.optional()).optional(),
});

/** Lets mods with the permission "overrides" change the game's own items, controls, chat classes, bars and menus. */
export function addOverrides(host: BaseHost, options: OverrideOptions = {}): Overrides {
  const registry = overridablesOf(host);
  if (registry.overrider) fail("already-defined", "This host already has overrides.");
  const { data, error } = optionsSchema.safeParse(options);
  if (error) fail("bad-option", `addOverrides: ${describeIssues(error.issues, options)}`);
  const patches = patchesOf(host);
  const locks = new Map<Overridable, IsLocked>();
  const opened = new Map<string, OpenTable>();
  const join = (table: Overridable): void =>
    void locks.set(table, readLock(table, data.locked?.[table.kind.name]));
  registry.tables.forEach(join);

  function open(name: string): OpenTable {
    const source = registry.tables.find(({ kind }) => kind.name === name);
    if (!source) fail("unknown-table", `This game has not added the feature that ${quote(name)} belongs to.`);
    if (!opened.has(name)) opened.set(name, new OpenTable(patches, source));
    return opened.get(name)!;
  }
  const ownerOf = (table: PatchedTable): OpenTable =>
    [...opened.values()].find(({ rows }) => rows === table)!;

  const offered = kernelOf(host).offerDefault(
    defineCapability({
      name: "overrides",
      description:
        "Change the game's own items, controls, chat, bars and menus, and know when you use its controls",
      functions: tableFunctions(host, {
        name: tableName,
        patching:
          "Changes the game's own rows until the mod stops. A bad patch is reported, and the rest apply.",
        get: (name) => open(name).rows,
        add: (mod, table, draft) => ownerOf(table).add(mod, draft),
        patched: (mod, table) => ownerOf(table).applyFor(mod),
      }),
    }),
  );
  registry.overrider = {
    get permission() {
      return offered.name;
    },
    join,
    touch: (table, id) => opened.get(table.kind.name)?.touch(id),
    isLocked: (table, id, field) => locks.get(table)!(id, field),
  };
  return { history: (table, id) => open(table).rows.history(id), conflicts: () => patches.conflicts() };
}
