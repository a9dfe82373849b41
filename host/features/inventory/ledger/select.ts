import { didYouMean, quote } from "../../../kernel/text/index.js";
import { type Draft, FUEL } from "./draft.js";
import { contains, metadataOf } from "../model/metadata.js";
import { ANY_ITEM, isStackId, unqualified } from "../model/names.js";
import { byPosition, overlaps } from "../position.js";
import { refuse } from "../refusals.js";
import { MAX_COUNT } from "../model/settings.js";
import type { ItemFilter } from "../model/shapes.js";
import { type Container, qualityOf, type Stack } from "../model/stack.js";
import { isUnsealed, withBags } from "../model/tree.js";
import { plainestFirst } from "./plainest.js";

/** A stack, and the id of the container that it lies in. */
export interface Found {
  readonly id: string;
  readonly stack: Stack;
}

export interface Pick extends Found {
  readonly count: number;
}

type Test = (stack: Stack) => boolean;

const MAX_SUGGESTIONS = 100;
const ONE_CELL = { width: 1, height: 1 };

/** Matches what is neither spoiled nor broken. */
export const SOUND: ItemFilter = { minQuality: Number.MIN_VALUE };

export function checkCount(count = 1): number {
  if (!Number.isInteger(count) || count < 1) refuse("bad-count");
  return count <= MAX_COUNT ? count : refuse("bad-count", `The count must be at most ${MAX_COUNT}.`);
}

function testsFor(draft: Draft, item: string, filter: ItemFilter): Test[] {
  const { items } = draft.ledger.catalog;
  const { metadata, exact, base, category, minQuality, maxQuality, at, equipped } = filter;
  const tests: Test[] = [];
  if (isStackId(item)) {
    tests.push((stack) => stack.id === item);
  } else if (item !== ANY_ITEM) {
    const name = draft.scope.item(item);
    tests.push((stack) => stack.name === name);
  }
  if (base !== undefined) {
    const name = draft.scope.item(base);
    tests.push((stack) => items.get(stack.name)?.bases.includes(name) ?? false);
  }
  if (category !== undefined) tests.push((stack) => items.get(stack.name)?.category === category);
  if (minQuality !== undefined) tests.push((stack) => qualityOf(stack, draft.now) >= minQuality);
  if (maxQuality !== undefined) tests.push((stack) => qualityOf(stack, draft.now) <= maxQuality);
  if (at) tests.push((stack) => (at.overflow ? stack.at.overflow === true : overlaps(ONE_CELL, at, stack)));
  if (equipped !== undefined) tests.push((stack) => (stack.at.equip !== undefined) === equipped);
  if (metadata !== undefined || exact) {
    const wanted = metadataOf(metadata, draft.ledger.limits.itemMetadataChars);
    draft.spend(wanted.text.length * 8);
    tests.push(({ metadata: { fields, text } }) => {
      draft.spend(exact ? FUEL.look : 20 + ((text.length + wanted.text.length) >> 1));
      return exact ? text === wanted.text : contains(fields, wanted.fields);
    });
  }
  return tests;
}

/**
 * The stacks that match, by position, an inventory's own before those of its bags. `enter` may keep the search out
 * of a bag, given whether the bag itself matches.
 */
export function select(
  draft: Draft,
  container: Container,
  item: string,
  filter: ItemFilter = {},
  enter?: (bag: Container, matches: boolean) => boolean,
): Found[] {
  const tests = testsFor(draft, item, filter);
  const deep = filter.bags ?? filter.at === undefined;
  const found: Found[] = [];
  const containers = [container];
  for (const current of containers) {
    const matching: Stack[] = [];
    for (const stack of draft.look(current)) {
      const matches = tests.every((test) => test(stack));
      if (matches) matching.push(stack);
      if (!stack.bag || !deep) continue;
      const bag = draft.get(stack.id)!;
      if ((isUnsealed(bag) || isStackId(item)) && (!enter || enter(bag, matches))) containers.push(bag);
    }
    draft.spend(matching.length * 5 * FUEL.look);
    for (const stack of matching.sort(byPosition)) found.push({ id: current.id, stack });
  }
  return found;
}

export function total(found: readonly Found[]): number {
  return found.reduce((sum, { stack }) => sum + stack.count, 0);
}

export function refuseUnknown(draft: Draft, item: string): never {
  if (isStackId(item)) refuse("unknown-item", "That is no longer there.");
  const known = draft.ledger.catalog.items.names();
  const initial = item.charAt(0).toLowerCase();
  const isNear = (name: string): boolean => name !== item && name.charAt(0).toLowerCase() === initial;
  const near = known.map(unqualified).filter(isNear).slice(0, MAX_SUGGESTIONS);
  draft.spend(known.length * 30 + near.length * 600);
  const hint = didYouMean(item, near);
  refuse("unknown-item", `There is no item ${quote(item)}.${hint}`);
}

/** `count` of the items found, the plainest first. */
export function pick(draft: Draft, found: readonly Found[], item: string, count: number): Pick[] {
  const picks: Pick[] = [];
  let wanted = count;
  for (const { id, stack } of plainestFirst(draft, found)) {
    const taken = Math.min(wanted, stack.count);
    picks.push({ id, stack, count: taken });
    if ((wanted -= taken) === 0) return picks;
  }
  const known = item === ANY_ITEM || draft.ledger.catalog.items.has(draft.scope.item(item));
  if (found.length === 0 && !known) refuseUnknown(draft, item);
  refuse("not-enough");
}

/** The plainest stack that a name or an id means. */
export function first(draft: Draft, id: string, item: string): Found {
  return pick(draft, select(draft, draft.get(id)!, item), item, 1)[0]!;
}

export function isLoadedBag(draft: Draft, stack: Stack): boolean {
  if (!stack.bag) return false;
  return withBags(draft, draft.get(stack.id)!).some((bag) => isUnsealed(bag) && bag.stacks.length > 0);
}
