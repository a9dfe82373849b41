import type { Fault, Place } from "../../../sandbox/fault.js";
import { fail } from "../../errors.js";
import { type BaseHost, type Kernel, kernelOf, type RunningMod } from "../mods/index.js";
import { MAX_DIAGNOSTICS, type Path, quote } from "../text/index.js";
import { type Conflict, type ConflictView, disputed } from "./conflicts.js";
import { editsOf, Flaw, type Resolve } from "./edits.js";
import { type Patcher, ROW_WEIGHT, type RowPatch, type Step, tooLarge } from "./merge.js";
import { Order } from "./order.js";
import { conflictSources } from "./registry.js";
import { References } from "./references.js";
import { PatchedTable, type Slot, type TableOptions } from "./table.js";
import { sizeOf, valueAt } from "./values.js";

/** What a mod says of one row. */
export interface Draft {
  id: string;
  /** A JSON Merge Patch with operators, or null to remove the row. */
  patch: unknown;
  locate(path: Path): Place;
  resolve?: Resolve;
}

/** A patch that has been read, and counts against its mod's quotas until it is discarded. */
export interface HeldPatch {
  /** The work of merging it, in values. */
  readonly weight: number;
  /** It starts switched off, and goes when its mod stops. */
  switch(on: boolean): void;
  discard(): void;
}

interface Account extends Patcher {
  /** The sizes of its patches for each row. */
  readonly held: Map<Slot, readonly number[]>;
  serial: number;
  reported: number;
}

const FUEL_PER_VALUE = 40;
const SHOWN_CHARS = 120;

function shown(value: unknown): string | undefined {
  const text = value === null ? undefined : JSON.stringify(value);
  return text && text.length > SHOWN_CHARS ? `${text.slice(0, SHOWN_CHARS)}…` : text;
}

const severityOf = ({ format }: PatchedTable, { code }: Flaw): "error" | "warning" =>
  code === "unknown-row" && format.closed?.late ? "warning" : "error";

/** All that mods patch on one host. Rows are merged when they are next read, so a load merges each once. */
export class Patches {
  /** Rises whenever rows were merged or mods have changed. */
  version = 0;
  readonly tables = new Map<string, PatchedTable>();
  readonly references = new References(this.tables);
  private readonly kernel: Kernel;
  private readonly accounts = new Map<RunningMod, Account>();
  private readonly listeners = new Map<PatchedTable, (ids: string[]) => void>();
  private readonly flawed = new Set<Slot>();
  private readonly reported = new WeakMap<RowPatch, Set<string>>();
  private dirty = new Set<Slot>();
  private order: Order | undefined;
  private announced = 0;
  private spent = 0;

  constructor(private readonly host: BaseHost) {
    const kernel = (this.kernel = kernelOf(host));
    conflictSources.set(host, this);
    const announce = (): void => this.announce();
    kernel.extend({ prepare: () => void (this.order = undefined), settled: announce, afterTick: announce });
    host.watch("state", () => {
      this.order = undefined;
      announce();
    });
  }

  /** `changed` hears which rows were added, changed or removed: after a load, a tick or `announce`. */
  open<Row>(options: TableOptions<Row>, changed?: (ids: string[]) => void): PatchedTable<Row> {
    if (this.tables.has(options.name))
      fail("already-defined", `There is a table ${quote(options.name)} already.`);
    const table = new PatchedTable(options, {
      maxValues: this.host.limits.rowValues,
      touch: (slot) => void this.dirty.add(slot),
      settle: () => this.settle(),
      spend: (values) => void (this.spent += values),
    });
    this.tables.set(table.name, table);
    if (changed) this.listeners.set(table, changed);
    return table;
  }

  /** Reads a patch. One that can never apply is reported as the mod's fault, and gives nothing. Throws `over-quota`. */
  hold(mod: RunningMod, table: PatchedTable, { id, patch, locate, resolve }: Draft): HeldPatch | undefined {
    const { limits } = this.host;
    const by = this.accountOf(mod);
    const size = sizeOf(patch);
    const isTooLarge = size > limits.rowValues;
    // The whole row is checked after each patch, so what the mod has put there before counts again.
    const earlier = by.held.get(table.find(id)!) ?? [];
    const weight = ROW_WEIGHT + (isTooLarge ? 0 : earlier.reduce((sum, other) => sum + other, size));
    const giveBack = this.kernel.reserve(
      mod,
      "values in patches (patchValuesPerMod)",
      limits.patchValuesPerMod,
      weight,
    );
    const edits =
      this.flawIn(id, earlier.length) ??
      (isTooLarge
        ? tooLarge(table.format)
        : editsOf(patch, table.format.shape, resolve ?? ((_, text) => text)));
    if (edits instanceof Flaw) {
      // A file's flaws stay counted, so that no number of them takes long.
      if (this.kernel.active) giveBack();
      return void this.reportFlaw({ by, id, locate }, table, edits);
    }
    const rowPatch: RowPatch = { by, serial: by.serial++, id, edits, locate };
    const slot = table.slot(id);
    by.held.set(slot, [...earlier, size]);
    slot.holds++;
    let [isOn, isHeld] = [false, true];
    const turn = (on: boolean): void => {
      if (on === isOn || !isHeld || !this.accounts.has(mod)) return;
      isOn = on;
      slot.patches = on ? [...slot.patches, rowPatch] : slot.patches.filter((other) => other !== rowPatch);
      this.dirty.add(slot);
    };
    const discard = (): void => {
      if (!isHeld || !this.accounts.has(mod)) return;
      turn(false);
      giveBack();
      isHeld = false;
      const sizes = by.held.get(slot)!;
      if (sizes.length > 1) by.held.set(slot, sizes.toSpliced(sizes.indexOf(size), 1));
      else by.held.delete(slot);
      slot.holds--;
      this.dirty.add(slot);
    };
    return { weight, switch: turn, discard };
  }

  /** Does work that changes or reads patches, merges, and charges the mod for the merging. Gives that fuel. */
  settleFor(mod: RunningMod, work: () => void): number {
    this.settle();
    const before = this.spent;
    try {
      work();
    } finally {
      this.settle();
      mod.charge((this.spent - before) * FUEL_PER_VALUE);
    }
    return (this.spent - before) * FUEL_PER_VALUE;
  }

  placeOf(mod: RunningMod): number {
    this.settle();
    return this.order!.placeOf(mod);
  }

  /** Reports one of a mod's problems, unless it has had so many that more would only flood the log. */
  report(mod: RunningMod, severity: "error" | "warning", describe: () => Fault): void {
    const count = ++this.accountOf(mod).reported;
    if (count > MAX_DIAGNOSTICS) return;
    const fault = describe();
    if (count === MAX_DIAGNOSTICS) fault.message += " Further problems of this mod are not reported.";
    if (severity === "error") mod.report(fault);
    else this.kernel.warn({ ...fault, mod: mod.id });
  }

  /** Reports bad patches and tells of changed rows, unless mods are loading or running: both come back here. */
  announce(): void {
    if (this.kernel.loading || this.kernel.active) return;
    this.settle();
    if (this.announced === this.version) return;
    this.announced = this.version;
    for (const slot of this.flawed) {
      this.flawed.delete(slot);
      for (const [patch, flaw] of slot.merged.flaws) {
        const severity = severityOf(slot.table, flaw);
        const reported = this.reported.get(patch) ?? new Set();
        if (!reported.has(severity)) this.reportFlaw(patch, slot.table, flaw);
        this.reported.set(patch, reported.add(severity));
      }
    }
    const { brokenReferencesPerMod: max } = this.host.limits;
    const message = `More than ${max} of its patches were left out over references (brokenReferencesPerMod).`;
    for (const mod of this.references.modsWithMoreThan(max)) mod.stop({ code: "over-quota", message });
    for (const table of this.tables.values()) {
      const ids = table.takeChanges();
      if (ids.length > 0) this.listeners.get(table)?.(ids);
    }
  }

  conflicts(): Conflict[] {
    return this.disputes(Infinity, ({ table, id, path }, claims) => {
      return { table, id, path, mods: claims.map(({ mod }) => mod) };
    });
  }

  /** The first conflicts, with the values at stake. */
  conflictViews(max: number): ConflictView[] {
    return this.disputes(max, ({ original, ...view }, claims) => ({
      ...view,
      claims: claims.map(({ mod, path, value }) => {
        const inner = path.slice(view.path.length).join(".");
        return { mod, value: inner ? `${inner}: ${shown(value) ?? null}` : shown(value) };
      }),
      original: view.path.length > 0 ? shown(original) : undefined,
    }));
  }

  settle(): void {
    if (this.order && this.dirty.size === 0) return;
    const reordered = !this.order && this.reorder();
    const slots = this.dirty;
    this.dirty = new Set();
    this.version++;
    this.references.remerge(slots, reordered);
    const byTable = new Map<PatchedTable, Slot[]>();
    for (const slot of slots) {
      if (!byTable.get(slot.table)?.push(slot)) byTable.set(slot.table, [slot]);
      if (slot.merged.flaws.length > 0) this.flawed.add(slot);
    }
    for (const [table, own] of byTable) this.spent += table.show(own);
  }

  private disputes<View>(
    max: number,
    view: (field: Omit<Conflict, "mods"> & { winner: string; original: unknown }, claims: Step[]) => View,
  ): View[] {
    this.settle();
    const views: View[] = [];
    for (const { name: table, clashes } of this.tables.values()) {
      for (const slot of [...clashes.keys()].sort((a, b) => (a.key < b.key ? -1 : 1))) {
        const id = slot.merged.id || slot.original.id || slot.patches[0]!.id;
        for (const clash of clashes.get(slot)!) {
          const [{ path }, claims] = [clash, disputed(clash, this.order!.needs)];
          if (claims.length === 0) continue;
          const [winner, original] = [clash.claims.at(-1)!.mod, valueAt(slot.original.row, path)];
          if (views.push(view({ table, id, path: [...path], winner, original }, claims)) >= max) return views;
        }
      }
    }
    return views;
  }

  /** Whether any mod has moved. */
  private reorder(): boolean {
    const order = (this.order = new Order(this.kernel.running()));
    const moved = [...this.accounts.values()].filter(({ mod, place }) => order.placeOf(mod) !== place);
    for (const account of moved) {
      account.place = order.placeOf(account.mod);
      for (const slot of account.held.keys()) this.dirty.add(slot);
    }
    return moved.length > 0;
  }

  private flawIn(id: string, patchesOfRow: number): Flaw | undefined {
    const { patchesPerRow, rowIdChars } = this.host.limits;
    if (id === "" || id.length > rowIdChars || id in Object.prototype) {
      const why =
        id in Object.prototype ? "is taken by JavaScript" : `must have 1 to ${rowIdChars} characters`;
      return new Flaw("invalid-value", [], () => `The id ${why}.`);
    }
    if (patchesOfRow < patchesPerRow) return undefined;
    return new Flaw("over-quota", [], () => `A mod may patch a row ${patchesPerRow} times (patchesPerRow).`);
  }

  private reportFlaw(patch: Pick<RowPatch, "by" | "id" | "locate">, table: PatchedTable, flaw: Flaw): void {
    this.report(patch.by.mod, severityOf(table, flaw), () => ({
      code: flaw.code,
      message: `${quote(patch.id)} in ${table.name}: ${flaw.message()}`,
      ...patch.locate(flaw.path),
    }));
  }

  private accountOf(mod: RunningMod): Account {
    const known = this.accounts.get(mod);
    if (known) return known;
    const place = this.order?.placeOf(mod) ?? mod.rank;
    const account: Account = { mod, place, held: new Map(), serial: 0, reported: 0 };
    this.accounts.set(mod, account);
    mod.own(() => {
      this.accounts.delete(mod);
      this.order = undefined;
      for (const [slot, sizes] of account.held) {
        slot.patches = slot.patches.filter(({ by }) => by !== account);
        slot.holds -= sizes.length;
        this.dirty.add(slot);
      }
    });
    return account;
  }
}

const byHost = new WeakMap<BaseHost, Patches>();

export function patchesOf(host: BaseHost): Patches {
  let patches = byHost.get(host);
  if (!patches) byHost.set(host, (patches = new Patches(host)));
  return patches;
}
