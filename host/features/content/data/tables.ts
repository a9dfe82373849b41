import type { Dispose } from "../../../../sandbox/capability.js";
import { fail, ModyardError } from "../../../errors.js";
import type { BaseHost, RunningMod } from "../../../kernel/mods/index.js";
import {
  type Draft,
  type PatchedTable,
  type Patches,
  patchesOf,
  ROW_WEIGHT,
} from "../../../kernel/patches/index.js";
import { didYouMean, quote } from "../../../kernel/text/index.js";
import type { Assets } from "../assets/assets.js";
import { ASSETS } from "../assets/names.js";
import type { Table } from "../define-table.js";
import { filesIn, type ModFiles } from "../mod-files.js";
import { Conditions } from "./conditions.js";
import { type Entry, jsonEntries } from "./json.js";

const DATA_FILE = /\.(jsonc?|[ct]sv)(\.txt)?$/i;

/** `foes.json`, `foes.hard.csv` and `foes/bats.json` all patch `foes`. */
const tableNameOf = (inner: string): string => inner.split(/[./]/)[0]!;

/** The game's tables, and the patching of them by mods' files and scripts. */
export class Tables {
  private readonly byName = new Map<string, PatchedTable>();
  private readonly patches: Patches;
  private readonly conditions: Conditions;

  constructor(
    private readonly host: BaseHost,
    readonly declared: readonly Table[],
    private readonly assets: Assets,
    changed: (table: string, ids: string[]) => void,
  ) {
    const patches = (this.patches = patchesOf(host));
    this.conditions = new Conditions(host);
    for (const { name, row: schema, rows = {} } of declared) {
      if (this.byName.has(name.toLowerCase()))
        fail("already-defined", `There are two tables ${quote(name)}.`);
      const fold = (id: string): string => id.normalize().toLowerCase();
      const table = patches.open({ name, schema, fold }, (ids) => changed(name, ids));
      this.byName.set(name.toLowerCase(), table);
      for (const [id, row] of Object.entries(rows)) {
        if (table.find(id))
          fail("bad-option", `${quote(name)} has two rows ${quote(id)}, but for letter case.`);
        table.setOriginal(id, row);
      }
    }
    patches.settle();
    for (const table of this.byName.values()) {
      table.takeChanges();
      for (const { original } of table.slots.values()) {
        const why = original.links.map((link) => patches.references.whyBroken(link)).find(Boolean);
        if (why) fail("bad-option", `Row ${quote(original.id)} of ${quote(table.name)}: ${why()}`);
      }
    }
  }

  /** Throws `unknown-table`. */
  get(name: string): PatchedTable {
    return this.byName.get(name.toLowerCase()) ?? fail("unknown-table", this.unknown(name));
  }

  /** The first of a mod's files that would patch a table. */
  firstFileOf(mod: RunningMod): string | undefined {
    const patchesOne = (inner: string): boolean => this.byName.has(tableNameOf(inner).toLowerCase());
    return filesIn(mod, "data").find(([, inner]) => DATA_FILE.test(inner) && patchesOne(inner))?.[0];
  }

  async read(files: ModFiles): Promise<void> {
    for (const [file, inner] of filesIn(files.mod, "data")) {
      const name = tableNameOf(inner);
      const table = this.byName.get(name.toLowerCase());
      if (table && DATA_FILE.test(inner)) await this.readFile(files, file, table);
      else if (table) {
        files.warn(() => ({
          code: "bad-csv",
          message: "Only .json, .csv and .tsv files patch a table.",
          file,
        }));
      } else if (DATA_FILE.test(inner)) {
        const misspelt = didYouMean(name, this.byName.keys()) !== "";
        files[misspelt ? "error" : "warn"](() => ({
          code: "unknown-table",
          message: this.unknown(name),
          file,
        }));
      }
    }
  }

  /** Gives the function that takes the patch back. Throws `over-quota`. */
  add(mod: RunningMod, table: PatchedTable, entry: Entry): Dispose | undefined {
    const resolve: Draft["resolve"] = ({ table: name }, written) =>
      name === ASSETS
        ? this.assets.resolve(mod, written)
        : this.patches.tables.get(name)?.find(written)?.original.id || written;
    const patch = this.patches.hold(mod, table, { ...entry, resolve });
    try {
      return patch && this.conditions.attach(mod, patch, entry.when);
    } catch (error) {
      patch?.discard();
      throw error;
    }
  }

  /** A file that goes past a quota is left out whole. */
  private async readFile(files: ModFiles, file: string, table: PatchedTable): Promise<void> {
    const { dataBytes, patchValuesPerMod } = this.host.limits;
    const text = (await files.pause()) ? files.text(file, "dataBytes", dataBytes) : undefined;
    if (text === undefined) return;
    const entries = /\.jsonc?(\.txt)?$/i.test(file)
      ? jsonEntries(files, file, text)
      : (await import("./csv.js")).csvEntries(files, file, text, table, patchValuesPerMod);
    const read: Entry[] = [];
    for (const entry of entries) {
      if (read.push(entry) * ROW_WEIGHT > patchValuesPerMod) break;
      if (files.late && !(await files.pause())) return;
    }
    if (!files.mod.alive) return;
    const undo: (Dispose | undefined)[] = [];
    try {
      for (const entry of read) undo.push(this.add(files.mod, table, entry));
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      for (const dispose of undo) dispose?.();
      const message = `${error.message} None of this file was applied.`;
      files.error(() => ({ code: error.code, message, ...read[undo.length]!.locate([]) }));
    }
  }

  private unknown(name: string): string {
    const names = this.declared.map((table) => table.name);
    const known = names.length > 0 ? ` It has ${names.join(", ")}.` : " It has none at all.";
    return `This game has no table ${quote(name)}.${didYouMean(name, names) || known}`;
  }
}
