import type { Draft } from "../ledger/draft.js";
import { type Metadata, metadataOf } from "../model/metadata.js";
import { ANY_ITEM, isStackId } from "../model/names.js";
import { place, placeAt, placeRegardless, placeSome } from "../ledger/placing.js";
import { OVERFLOW } from "../position.js";
import { refuse } from "../refusals.js";
import { headroom } from "../ledger/rules.js";
import {
  checkCount,
  type Found,
  isLoadedBag,
  pick,
  type Pick,
  refuseUnknown,
  select,
  SOUND,
  total,
} from "../ledger/select.js";
import { MAX_COUNT } from "../model/settings.js";
import type { AddOptions, ItemFilter, NewItem, Recipe } from "../model/shapes.js";
import { type Stack, unitWeightOf, withQuality } from "../model/stack.js";
import { outermost, withBags } from "../model/tree.js";

const FEW_STACKS = 32;

export function checkMetadata(draft: Draft, value: unknown): Metadata {
  const metadata = metadataOf(value, draft.ledger.limits.itemMetadataChars);
  draft.spend(metadata.text.length * 8);
  return metadata;
}

/** New items, which have no place yet. */
export function newLot(draft: Draft, item: string, count: number, options: AddOptions = {}): Stack {
  const type = draft.ledger.catalog.items.get(draft.scope.item(item)) ?? refuseUnknown(draft, item);
  const metadata = checkMetadata(draft, options.metadata);
  const lot: Stack = {
    id: "",
    name: type.name,
    count,
    metadata,
    at: OVERFLOW,
    unitWeight: unitWeightOf(type, metadata),
    width: type.size[0],
    height: type.size[1],
    quality: 100,
    decay: undefined,
    locked: false,
    bag: type.container !== undefined,
  };
  return withQuality(lot, options.quality ?? 100, draft.now, options.decayMs ?? type.decayMs);
}

export function add(
  draft: Draft,
  inventory: string,
  item: string,
  count?: number,
  options: AddOptions = {},
): { ids: string[] } {
  const to = draft.open(inventory);
  const lot = newLot(draft, item, checkCount(count), options);
  draft.scope.require("write", lot.name);
  draft.record("add", lot, lot.count, { to, toAt: options.at });
  return { ids: options.at ? [placeAt(draft, to, lot, options.at)] : place(draft, to, lot, options) };
}

/** The item that is made when this one is given: a mod may have put another in its place. */
export function givenAs(draft: Draft, item: string): string {
  const { catalog } = draft.ledger;
  const name = catalog.substitutes.size > 0 ? draft.scope.item(item) : undefined;
  const substitute = name && catalog.givenAs(name);
  return !substitute || substitute === name ? item : substitute.replace(/^(?!@)/, "@/");
}

/** As `add`, with substitutes. Shops and `replace` promise the very item, and so do without. */
export const give: typeof add = (draft, inventory, item, ...rest) =>
  add(draft, inventory, givenAs(draft, item), ...rest);

/** How many more of an item would fit. */
export function room(draft: Draft, id: string, item: string, options: AddOptions = {}): number {
  const lot = newLot(draft, givenAs(draft, item), MAX_COUNT, options);
  const count = Math.min(MAX_COUNT, headroom(draft, id, lot));
  return count > 0 ? placeSome(draft, id, { ...lot, count }, options) : 0;
}

function recordContentsRemoved(draft: Draft, id: string): void {
  for (const { id: from, stacks } of withBags(draft, draft.get(id)!)) {
    for (const stack of stacks) draft.record("remove", stack, stack.count, { from });
  }
}

function recordRemoved(draft: Draft, from: string, stack: Stack, count: number): void {
  draft.record("remove", stack, count, { from });
  if (stack.bag) recordContentsRemoved(draft, stack.id);
}

/** Empties an item that is about to go. What it held is placed last, so that it takes no room from the rest of the call. */
function unfit(draft: Draft, { bag, id: from }: Stack): void {
  const inside = bag ? draft.get(from) : undefined;
  if (!inside?.stacks.length) return;
  const to = outermost(draft, inside).id;
  const found = inside.stacks.map((stack) => ({ id: from, stack }));
  for (const { stack } of found) draft.record("move", stack, stack.count, { from, to });
  takeAll(draft, found);
  draft.postponed.push(() => found.forEach(({ stack }) => placeRegardless(draft, to, stack)));
}

/** Takes items out of the world, and leaves what was fitted to them in the inventory. */
export function destroy(draft: Draft, from: string, stack: Stack, count: number): void {
  unfit(draft, stack);
  recordRemoved(draft, from, stack, count);
  draft.take(from, stack, count);
  if (stack.bag) draft.drop(stack.id);
}

/** Takes whole stacks out of their containers. */
export function takeAll(draft: Draft, found: readonly Found[]): void {
  const byContainer = new Map<string, Map<Stack, undefined>>();
  for (const { id, stack } of found)
    byContainer.set(id, (byContainer.get(id) ?? new Map()).set(stack, undefined));
  for (const [id, stacks] of byContainer) draft.replaceAll(id, stacks);
}

/** Takes out what was picked, and gives it as lots. Many stacks go in one pass, as each alone costs a pass too. */
export function takePicks(draft: Draft, picks: readonly Pick[]): Stack[] {
  const isWhole = ({ stack, count }: Pick): boolean => count === stack.count;
  const together = picks.length > FEW_STACKS;
  if (together) takeAll(draft, picks.filter(isWhole));
  return picks.map((one) =>
    together && isWhole(one) ? one.stack : draft.take(one.id, one.stack, one.count),
  );
}

/** What is fitted to an item goes with it only if the caller has asked for that very stack. */
export function remove(
  draft: Draft,
  inventory: string,
  item: string,
  count?: number,
  filter?: ItemFilter,
  withFittings = isStackId(item),
): void {
  const container = draft.get(draft.open(inventory))!;
  const wanted = checkCount(count);
  const found = select(draft, container, item, filter);
  const removable = found.filter(({ stack }) => !isLoadedBag(draft, stack));
  if (total(removable) < wanted && total(found) >= wanted) refuse("not-empty");
  const picks = pick(draft, removable, item, wanted);
  if (!withFittings) for (const { stack } of picks) unfit(draft, stack);
  for (const { id, stack, count } of picks) recordRemoved(draft, id, stack, count);
  takePicks(draft, picks);
  for (const { stack } of picks) if (stack.bag) draft.drop(stack.id);
}

export function clear(
  draft: Draft,
  inventory: string,
  item = ANY_ITEM,
  filter?: ItemFilter,
): { count: number } {
  const found = select(draft, draft.get(draft.open(inventory))!, item, filter, (_bag, matches) => !matches);
  for (const { id, stack } of found) recordRemoved(draft, id, stack, stack.count);
  takeAll(draft, found);
  for (const { stack } of found) if (stack.bag) draft.drop(stack.id);
  return { count: total(found) };
}

function addEach(draft: Draft, inventory: string, items: readonly NewItem[]): { ids: string[] } {
  // Those with a place of their own go first, or another might take it.
  const ordered = [...items.filter(({ at }) => at), ...items.filter(({ at }) => !at)];
  const added = ordered.map(({ name, count, ...options }) => add(draft, inventory, name, count, options));
  const result = { ids: [] as string[] };
  draft.postponed.push(() => result.ids.push(...added.flatMap(({ ids }) => ids)));
  return result;
}

export function replace(draft: Draft, inventory: string, items: readonly NewItem[]): { ids: string[] } {
  clear(draft, inventory);
  return addEach(draft, inventory, items);
}

/** How many of each item are lacking. */
export function missing(draft: Draft, id: string, needs: Record<string, number>): Record<string, number> {
  const lacking = Object.entries(needs).map(([item, count]): [string, number] => {
    const held = total(select(draft, draft.get(id)!, item, SOUND));
    return [item, count - held];
  });
  return Object.fromEntries(lacking.filter(([, count]) => !(count <= 0)));
}

export function craft(
  draft: Draft,
  inventory: string,
  { needs, tools = {}, makes }: Recipe,
): { ids: string[] } {
  const id = draft.open(inventory);
  for (const [item, count] of Object.entries(needs)) remove(draft, inventory, item, count, SOUND, false);
  Object.values(tools).forEach((count) => checkCount(count));
  if (Object.keys(missing(draft, id, tools)).length > 0) refuse("not-enough", "A tool is lacking.");
  const products = Array.isArray(makes)
    ? makes
    : Object.entries(makes).map(([name, count]) => ({ name, count }));
  return addEach(
    draft,
    inventory,
    products.map((one) => ({ ...one, name: givenAs(draft, one.name) })),
  );
}

export function deleteInventory(draft: Draft, inventory: string): void {
  const id = draft.open(inventory);
  if (draft.get(id)!.parent !== undefined) refuse("not-allowed", "A bag goes with its item: remove that.");
  recordContentsRemoved(draft, id);
  draft.drop(id);
}
