import { checkMetadata, destroy, takeAll, takePicks } from "./add-remove.js";
import type { Draft } from "../ledger/draft.js";
import { isRecord } from "../../../kernel/text/index.js";
import { ANY_ITEM } from "../model/names.js";
import { place, placeAt, stackLimit, survey, surveyOrRefuse } from "../ledger/placing.js";
import type { ItemPosition } from "../position.js";
import { refuse } from "../refusals.js";
import {
  checkCount,
  first,
  type Found,
  isLoadedBag,
  pick,
  refuseUnknown,
  select,
  total,
} from "../ledger/select.js";
import type { ItemUpdate, MoveOptions, TransferOptions } from "../model/shapes.js";
import { canMerge, qualityOf, type Stack, unitWeightOf, withQuality } from "../model/stack.js";

/** What may go from one inventory to another: a bag goes whole, and nothing comes from the target itself. */
export function leaving(
  draft: Draft,
  from: string,
  to: string,
  item: string,
  options: TransferOptions,
): Found[] {
  if (from === to) refuse("same-inventory");
  return select(draft, draft.get(from)!, item, options, (bag, matches) => !matches && bag.id !== to);
}

export function transfer(
  draft: Draft,
  source: string,
  target: string,
  item: string,
  count?: number,
  options: TransferOptions = {},
): void {
  const [from, to] = [draft.open(source), draft.open(target)];
  const wanted = checkCount(count);
  const picks = pick(draft, leaving(draft, from, to, item, options), item, wanted);
  for (const { id, stack, count } of picks) draft.record("move", stack, count, { from: id, to });
  for (const lot of takePicks(draft, picks))
    place(draft, to, lot, { overflow: options.overflow, avoid: from });
}

function isFree(draft: Draft, id: string, lot: Stack, at: ItemPosition): boolean {
  return survey(draft, id, lot, at)?.blockers.length === 0;
}

/** Each stack keeps its place where it can, so that what is confiscated comes back as it was. */
export function transferAll(
  draft: Draft,
  source: string,
  target: string,
  item = ANY_ITEM,
  options: TransferOptions = {},
): { count: number } {
  const [from, to] = [draft.open(source), draft.open(target)];
  const found = leaving(draft, from, to, item, options).filter(({ stack }) => stack.id !== to);
  for (const { id, stack } of found) draft.record("move", stack, stack.count, { from: id, to });
  takeAll(draft, found);
  const displaced: Stack[] = [];
  for (const { id, stack } of found) {
    if (id === from && isFree(draft, to, stack, stack.at)) placeAt(draft, to, stack, stack.at);
    else displaced.push(stack);
  }
  for (const stack of displaced) place(draft, to, stack, { overflow: options.overflow, avoid: from });
  return { count: total(found) };
}

function portion(stack: Stack, count = stack.count): number {
  return checkCount(count) <= stack.count ? count : refuse("not-enough");
}

function swap(draft: Draft, { id: from, stack }: Found, to: string, at: ItemPosition, other: Stack): void {
  draft.record("move", stack, stack.count, { from, to, toAt: at });
  draft.record("move", other, other.count, { from: to, to: from });
  draft.take(from, stack, stack.count);
  draft.take(to, other, other.count);
  placeAt(draft, to, stack, at);
  const back = [false, true].map((rotated) => ({
    ...stack.at,
    rotated: rotated !== Boolean(other.at.rotated),
  }));
  const free = back.find((spot) => isFree(draft, from, other, spot));
  if (free) placeAt(draft, from, other, free);
  else place(draft, from, other, { bags: false, topUp: false });
}

export function move(
  draft: Draft,
  inventory: string,
  item: string,
  options: MoveOptions = {},
): { count: number; ids: string[] } {
  const found = first(draft, draft.open(inventory), item);
  const { id: from, stack } = found;
  const to = options.to === undefined ? from : draft.open(options.to);
  let count = portion(stack, options.count);
  if (!options.at) {
    draft.record("move", stack, count, { from, to });
    const where = to === from ? { bags: false, topUp: false } : { avoid: from };
    return { count, ids: place(draft, to, draft.take(from, stack, count), where) };
  }
  const { at, blockers } = surveyOrRefuse(draft, to, stack, options.at);
  const [other, ...more] = blockers.filter((blocker) => blocker !== stack);
  if (other && more.length === 0) {
    const space = canMerge(other, stack, draft.now) ? stackLimit(draft, stack) - other.count : 0;
    if (space > 0) count = Math.min(count, space);
    else if (options.swap && count === stack.count) {
      swap(draft, found, to, at, other);
      return { count, ids: [stack.id] };
    } else refuse("position-taken");
  }
  draft.record("move", stack, count, { from, to, toAt: at });
  // What stays behind may lie under the place chosen, so a merge aims at the other stack's own place.
  return {
    count,
    ids: [placeAt(draft, to, draft.take(from, stack, count), other && more.length === 0 ? other.at : at)],
  };
}

function altered(draft: Draft, stack: Stack, { metadata: fields, quality, wear }: ItemUpdate): Stack {
  if (fields === undefined && quality === undefined && wear === undefined) return stack;
  const type = draft.ledger.catalog.items.get(stack.name) ?? refuseUnknown(draft, stack.name);
  draft.scope.require("write", stack.name);
  if (fields !== undefined) {
    const kept =
      type.serial && isRecord(fields) ? { serial: stack.metadata.fields.serial, ...fields } : fields;
    const metadata = checkMetadata(draft, kept);
    stack = { ...stack, metadata, unitWeight: unitWeightOf(type, metadata) };
  }
  if (quality === undefined && wear === undefined) return stack;
  return withQuality(stack, worn(quality ?? qualityOf(stack, draft.now), wear ?? 0), draft.now);
}

/** A remainder that is only rounding is none, or the last of three uses would leave some. */
export function worn(quality: number, wear: number): number {
  return quality - wear < 1e-6 ? 0 : Math.min(100, quality - wear);
}

/** Whether a stack has reached the end of an item that is `destroyed`. A bag lasts until it is emptied. */
export function isSpent(draft: Draft, stack: Stack): boolean {
  const destroyed = draft.ledger.catalog.items.get(stack.name)?.destroyed === true;
  return destroyed && qualityOf(stack, draft.now) === 0 && !isLoadedBag(draft, stack);
}

export function update(draft: Draft, inventory: string, item: string, change: ItemUpdate): { ids: string[] } {
  const { id, stack } = first(draft, draft.open(inventory), item);
  const count = portion(stack, change.count);
  const next = { ...altered(draft, stack, change), locked: change.locked ?? stack.locked };
  if (isSpent(draft, next)) {
    destroy(draft, id, stack, count);
    return { ids: [] };
  }
  const recorded = draft.record("update", next, count, { from: id, to: id });
  if (next.metadata.text !== stack.metadata.text) recorded.oldMetadata = stack.metadata.fields;
  if (count === stack.count) {
    draft.replace(id, stack, next);
    return { ids: [stack.id] };
  }
  draft.take(id, stack, count);
  return {
    ids: place(draft, id, { ...next, id: "", count }, { bags: false, topUp: change.locked === undefined }),
  };
}

export function planRename(draft: Draft, from: string, to: string): void {
  if (draft.get(to)) refuse("already-exists");
  const container = draft.get(from) ?? refuse("unknown-inventory");
  for (const stack of container.stacks) draft.record("move", stack, stack.count, { from, to });
  for (const { id, bag } of container.stacks) if (bag) draft.edit(id).parent = to;
  draft.written.set(to, { ...container, id: to }).set(from, undefined);
}
