import { quote } from "../../../kernel/text/index.js";
import type { Catalog } from "../catalog/catalog.js";
import { type Draft, FUEL } from "./draft.js";
import { isStackId, modOf } from "../model/names.js";
import { refuse } from "../refusals.js";
import { MAX_WEIGHT, type Settings } from "../model/settings.js";
import { type Container, type Stack, toUnits } from "../model/stack.js";
import { holders, tally, type Tree, withBags } from "../model/tree.js";

const hasLists = ({ allow, deny, limits }: Settings): boolean => Boolean(allow ?? deny ?? limits);

const maxUnits = ({ maxWeight }: Settings): number => toUnits(Math.min(maxWeight ?? Infinity, MAX_WEIGHT));

function listed(draft: Draft, list: readonly string[], item: string): boolean {
  draft.spend(list.length * 4 * FUEL.look);
  return list.some((entry) => draft.ledger.catalog.covers(entry, item));
}

export function admits(draft: Draft, { allow, deny }: Settings, item: string): boolean {
  return (!allow || listed(draft, allow, item)) && !(deny && listed(draft, deny, item));
}

/** How many of the counted items an entry of a list covers. */
export function covered(catalog: Catalog, entry: string, counts: ReadonlyMap<string, number>): number {
  let sum = 0;
  for (const [item, count] of counts) if (catalog.covers(entry, item)) sum += count;
  return sum;
}

function listRoom(draft: Draft, container: Container, item: string): number {
  const { catalog } = draft.ledger;
  if (!admits(draft, container.settings, item)) return 0;
  let room = Infinity;
  for (const [entry, limit] of Object.entries(container.settings.limits ?? {})) {
    draft.spend(10 * FUEL.look);
    if (!catalog.covers(entry, item)) continue;
    draft.spend(container.stackCount * 10 * FUEL.look);
    room = Math.min(room, limit - covered(catalog, entry, tally(draft, container)));
  }
  return room;
}

/** How many more of these the weight limits and lists allow, in a container and its holders below `ceiling`. */
export function headroom(draft: Draft, id: string, stack: Stack, ceiling?: string): number {
  const weight = draft.weightOf(stack);
  let room = Infinity;
  let sealedIn = false;
  draft.spend(60);
  for (const holder of holders(draft, draft.get(id)!)) {
    if (holder.id === ceiling) break;
    if (weight > 0) room = Math.min(room, Math.floor((maxUnits(holder.settings) - holder.weight) / weight));
    if (!sealedIn && hasLists(holder.settings)) room = Math.min(room, listRoom(draft, holder, stack.name));
    sealedIn ||= holder.settings.sealed === true;
  }
  return Math.max(0, room);
}

/** Why a bag cannot go directly into a container, if it cannot. */
export function nestingProblem(
  draft: Draft,
  id: string,
  bag: Container,
): "inside-itself" | "bag-in-bag" | undefined {
  const chain = holders(draft, draft.get(id)!);
  draft.spend(60 + bag.stackCount * FUEL.look);
  if (chain.some((holder) => holder.id === bag.id)) return "inside-itself";
  if (!bag.settings.sealed && !(chain[0]!.settings.holdsBags ?? !isStackId(id))) return "bag-in-bag";
  const deepest = withBags(draft, bag).at(-1)!;
  const depth = chain.length - 1 + holders(draft, deepest).length;
  return depth > draft.ledger.limits.bagDepth ? "bag-in-bag" : undefined;
}

/** An allow list is for the slots or grid: equipment slots take what `equip` says. */
function unequipped(tree: Tree, container: Container | undefined): Map<string, number> {
  const counts = tally(tree, container);
  for (const { name, count, at } of container?.stacks ?? []) {
    if (at.equip !== undefined) counts.set(name, counts.get(name)! - count);
  }
  return counts;
}

function gained(before: ReadonlyMap<string, number>, after: ReadonlyMap<string, number>): string[] {
  return [...after.keys()].filter((item) => after.get(item)! > (before.get(item) ?? 0));
}

function checkLists(draft: Draft, was: Container | undefined, is: Container): void {
  const { catalog, containers } = draft.ledger;
  const { allow, deny, limits } = is.settings;
  draft.spend(is.stackCount * 20 * FUEL.look);
  const [before, after] = [tally(containers, was), tally(draft, is)];
  const gains = gained(before, after);
  if (deny && gains.some((item) => listed(draft, deny, item))) refuse("not-allowed");
  if (allow) {
    const loose = is.settings.equipment ? gained(unequipped(containers, was), unequipped(draft, is)) : gains;
    if (!loose.every((item) => listed(draft, allow, item))) refuse("not-allowed");
  }
  for (const [entry, limit] of Object.entries(limits ?? {})) {
    if (!gains.some((item) => listed(draft, [entry], item))) continue;
    draft.spend(after.size * 10 * FUEL.look);
    const held = covered(catalog, entry, after);
    if (held > limit && held > covered(catalog, entry, before)) refuse("item-limit");
  }
}

/**
 * The one check of what a call would leave, whatever its route. A container that is past a limit already, since
 * the limit was lowered, may stay there but not go further.
 */
export function checkRules(draft: Draft): void {
  for (const is of draft.written.values()) {
    if (!is) continue;
    const was = draft.ledger.containers.get(is.id);
    if (hasLists(is.settings)) checkLists(draft, was, is);
    if (is.weight > maxUnits(is.settings) && is.weight > (was?.weight ?? 0)) refuse("too-heavy");
  }
}

/** The limits that protect the host. */
export function checkSizes(draft: Draft): void {
  const { containers, limits, usage } = draft.ledger;
  let growth: Map<string, number> | undefined;
  for (const [id, is] of draft.written) {
    if (isStackId(id)) continue;
    const was = containers.get(id);
    const more = (is?.chars ?? 0) - (was?.chars ?? 0);
    if (is && more > 0 && (is.chars > limits.inventoryChars || is.stackCount > limits.stacksPerInventory)) {
      refuse("too-large");
    }
    const mod = modOf(id);
    if (mod !== undefined && more !== 0)
      (growth ??= new Map<string, number>()).set(mod, (growth.get(mod) ?? 0) + more);
  }
  for (const [mod, more] of growth ?? []) {
    if (more > 0 && (usage.get(mod)?.chars ?? 0) + more > limits.inventoryCharsPerMod) {
      refuse(
        "too-large",
        `The inventories of the mod ${quote(mod)} are at the limit \`inventoryCharsPerMod\`.`,
      );
    }
  }
}
