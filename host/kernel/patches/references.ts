import type { RunningMod } from "../mods/index.js";
import { formatPath, quote } from "../text/index.js";
import { Flaw } from "./edits.js";
import { byOrder, type Link, type Merged, NO_ROW, type RowPatch } from "./merge.js";
import type { PatchedTable, Slot } from "./table.js";

type Refusal = [slot: Slot, patch: RowPatch, flaw: Flaw];

const LINK_WEIGHT = 3;

const sameLink = (a: Link, b: Link): boolean =>
  a.id === b.id && a.table === b.table && a.kind === b.kind && a.by === b.by;

/**
 * Merges rows so that no reference dangles. Every row is first merged with all of its patches. Then, round by round,
 * the patches that left a reference dangling are refused. Earlier refusals are undone whenever a reference or what it
 * finds has changed, so the result is that of a fresh start, and the work is that of the changed and the refused rows.
 */
export class References {
  /** By table and key, the rows that refer there. */
  private readonly incoming = new Map<string, Set<Slot>>();
  private readonly withRefusals = new Set<Slot>();
  /** Rows that may no longer be what others refer to. */
  private readonly unsure = new Set<Slot>();

  constructor(private readonly tables: ReadonlyMap<string, PatchedTable>) {}

  /** Adds every other row that it merges to `slots`. `reordered` says that mods have changed places. */
  remerge(slots: Set<Slot>, reordered: boolean): void {
    let round = new Set<Slot>();
    for (const slot of slots) {
      const before = slot.merged;
      const hadRefusals = this.withRefusals.delete(slot);
      slot.refused = undefined;
      this.merge(slot);
      if (hadRefusals || reordered || !this.linksAlike(slot, before)) round.add(slot);
    }
    if (round.size === 0) return this.unsure.clear();
    for (const slot of this.withRefusals) {
      slot.refused = undefined;
      this.merge(slot);
      round.add(slot);
    }
    this.withRefusals.clear();
    while (round.size > 0) {
      for (const slot of round) slots.add(slot);
      const refusals = this.refusalsAround(round);
      round = new Set(refusals.map(([slot]) => slot));
      for (const [slot, patch, flaw] of refusals) {
        if (!(slot.refused ??= new Map()).has(patch)) slot.refused.set(patch, flaw);
        this.withRefusals.add(slot);
      }
      for (const slot of round) this.merge(slot);
    }
  }

  /** The mods that have more than so many refused patches, each of which is tried again on every change. */
  modsWithMoreThan(max: number): RunningMod[] {
    const counts = new Map<RunningMod, number>();
    for (const { refused } of this.withRefusals.size > max ? this.withRefusals : []) {
      for (const { by } of refused!.keys()) counts.set(by.mod, (counts.get(by.mod) ?? 0) + 1);
    }
    return [...counts].flatMap(([mod, count]) => (count > max ? [mod] : []));
  }

  /** Why a link finds nothing, if it does not. */
  whyBroken(link: Link): (() => string) | undefined {
    const table = this.tables.get(link.table);
    const target = table?.find(link.id)?.merged ?? NO_ROW;
    if (table?.answers(link, target)) return undefined;
    const field = formatPath(link.path);
    if (!table) return () => `${field}: there is no table ${quote(link.table)}.`;
    const remover = target.removedBy?.by.mod.id;
    if (remover) return () => `${field} refers to ${quote(link.id)}, which ${quote(remover)} has removed.`;
    if (target.input && link.kind) return () => `${field}: ${quote(link.id)} is no ${link.kind}.`;
    return () => `${field}: ${table.format.absent(link.id)}`;
  }

  private linksAlike({ table, merged }: Slot, before: Merged): boolean {
    const { links } = merged;
    return (
      table.answersAlike(before, merged) &&
      links.length === before.links.length &&
      links.every((link, i) => sameLink(link, before.links[i]!))
    );
  }

  private merge(slot: Slot): void {
    for (const link of slot.merged.links) {
      const address = this.addressOf(link);
      const referrers = this.incoming.get(address);
      if (referrers?.delete(slot) && referrers.size === 0) this.incoming.delete(address);
    }
    const before = slot.merged;
    slot.table.remerge(slot);
    if (!slot.merged.input || !slot.table.answersAlike(before, slot.merged)) this.unsure.add(slot);
    for (const link of slot.merged.links) {
      const address = this.addressOf(link);
      this.incoming.set(address, (this.incoming.get(address) ?? new Set<Slot>()).add(slot));
    }
  }

  private addressOf({ table, id }: Link): string {
    return `${table} ${this.tables.get(table)?.keyOf(id)}`;
  }

  private refusalsAround(round: ReadonlySet<Slot>): Refusal[] {
    const referrers = new Set(round);
    for (const { table, key } of this.unsure) {
      for (const slot of this.incoming.get(`${table.name} ${key}`) ?? []) referrers.add(slot);
    }
    this.unsure.clear();
    const refusals: Refusal[] = [];
    for (const slot of referrers) {
      slot.table.format.spend(slot.merged.links.length * LINK_WEIGHT);
      for (const link of slot.merged.links) {
        const refusal = this.refusalFor(slot, link);
        if (refusal) refusals.push(refusal);
      }
    }
    return refusals;
  }

  /** Of a reference and the removal of its target, the later gives way. */
  private refusalFor(slot: Slot, link: Link): Refusal | undefined {
    const why = this.whyBroken(link);
    if (!why) return undefined;
    const target = this.tables.get(link.table)?.find(link.id);
    const removal = target?.merged.removedBy;
    if (removal && (!link.by || byOrder(link.by, removal) < 0)) {
      const user = `${formatPath(link.path)} of ${quote(slot.merged.id)} in ${quote(slot.table.name)}`;
      return [
        target,
        removal,
        new Flaw("row-in-use", [], () => `It cannot be removed: ${user} refers to it.`),
      ];
    }
    return link.by && [slot, link.by, new Flaw("broken-reference", link.path, why)];
  }
}
