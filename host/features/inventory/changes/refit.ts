import type { Value } from "../../../../sandbox/schemas.js";
import { fail } from "../../../errors.js";
import { checkMetadata } from "./add-remove.js";
import type { Draft } from "../ledger/draft.js";
import { isStackId } from "../model/names.js";
import { byPosition, type ItemPosition, OVERFLOW, positionIn, samePosition } from "../position.js";
import { refusalFrom, refuse } from "../refusals.js";
import { overlay, type Settings, withItemNames } from "../model/settings.js";
import { layoutOf, spaceWith } from "../ledger/space.js";
import { restacked, settingsChars, type Stack, unitWeightOf } from "../model/stack.js";
import { withBags } from "../model/tree.js";

export const largestFirst = (a: Stack, b: Stack): number => b.width * b.height - a.width * a.height;

/** Gives stacks of one container their new places, in one pass. */
export function rearrange(draft: Draft, id: string, places: ReadonlyMap<Stack, ItemPosition>): void {
  const moves = new Map<Stack, Stack>();
  for (const [stack, at] of places) {
    if (samePosition(stack.at, at)) continue;
    draft.record("move", stack, stack.count, { from: id, to: id, toAt: at });
    moves.set(stack, restacked(stack, stack.id, stack.count, at));
  }
  draft.replaceAll(id, moves);
}

/** Leaves in place each stack for which `stays` holds and that can, and finds the others a place if there is one. */
function layOut(draft: Draft, id: string, stays: (stack: Stack) => boolean): Map<Stack, ItemPosition> {
  const { settings, stacks } = draft.get(id)!;
  const layout = layoutOf(settings);
  const space = spaceWith(draft, settings, []);
  const equipped = new Set<string>();
  const loose: Stack[] = [];
  draft.spend(stacks.length * 40);
  for (const stack of stacks) {
    const at = positionIn(layout, stack, stack.at);
    if (at?.equip !== undefined && !equipped.has(at.equip)) equipped.add(at.equip);
    else if (at && at.equip === undefined && stays(stack) && space.isFree(stack, at)) space.occupy(stack, at);
    else loose.push(stack);
  }
  const places = new Map<Stack, ItemPosition>();
  loose.sort(byPosition);
  for (const stack of settings.grid ? loose.sort(largestFirst) : loose) {
    const at = space.firstFree(stack) ?? OVERFLOW;
    space.occupy(stack, at);
    places.set(stack, at);
  }
  return places;
}

function overflowing(places: ReadonlyMap<Stack, ItemPosition>): number {
  return [...places.values()].filter((at) => at.overflow).length;
}

/** Makes a container's layout valid again, moving as little as it can and leaving as little as it can over. */
export function refit(draft: Draft, id: string): void {
  const gentle = layOut(draft, id, () => true);
  const displaces = [...gentle].some(([stack, at]) => at.overflow && !stack.at.overflow);
  const thorough =
    displaces && draft.get(id)!.settings.grid ? layOut(draft, id, ({ locked }) => locked) : gentle;
  rearrange(draft, id, overflowing(thorough) < overflowing(gentle) ? thorough : gentle);
}

/** Brings the weights and sizes in an inventory up to date with the definitions. */
export function catchUp(draft: Draft, root: string): void {
  for (const { id, stacks } of withBags(draft, draft.get(root)!)) {
    const updated = new Map<Stack, Stack>();
    let resized = false;
    draft.spend(stacks.length * 10);
    for (const stack of stacks) {
      const type = draft.ledger.catalog.items.get(stack.name);
      if (!type) continue;
      const [width, height] = type.size;
      const unitWeight = unitWeightOf(type, stack.metadata);
      const sameSize = width === stack.width && height === stack.height;
      if (sameSize && unitWeight === stack.unitWeight) continue;
      updated.set(
        stack,
        Object.assign(restacked(stack, stack.id, stack.count), { width, height, unitWeight }),
      );
      resized ||= !sameSize;
    }
    draft.spend(updated.size * 300);
    draft.replaceAll(id, updated);
    if (resized) refit(draft, id);
  }
}

/** Like any other wrong setting, wrong data is thrown at rather than refused. */
function checkedData(draft: Draft, data: unknown): Value {
  try {
    return checkMetadata(draft, data).fields as Value;
  } catch (thrown) {
    return fail("bad-argument", `An inventory's data is kept as metadata is. ${refusalFrom(thrown).message}`);
  }
}

/** Settings with their kind and their items' full names. A shop makes items, so the caller must be allowed to. */
export function resolveSettings(draft: Draft, { kind: kindName, ...given }: Settings): Settings {
  const { scope, ledger } = draft;
  let settings = withItemNames(given, (item) => scope.item(item));
  if (given.data !== undefined) settings.data = checkedData(draft, given.data);
  if (settings.shop?.account !== undefined) settings.shop.account = scope.own(settings.shop.account);
  if (kindName !== undefined) {
    const kind = scope.kind(kindName);
    settings = overlay({ ...(ledger.catalog.kinds.get(kind) ?? refuse("unknown-kind")), kind }, settings);
  }
  if (settings.shop) {
    for (const item of [settings.shop.currency, ...settings.shop.offers.map(({ item }) => item)]) {
      scope.require("write", item);
    }
    if (settings.shop.account !== undefined) scope.require("write", settings.shop.account);
  }
  return ledger.catalog.shared(settings);
}

export function setSettings(
  draft: Draft,
  id: string,
  declared: Settings,
  configured: Settings | undefined,
): void {
  const container = draft.edit(id);
  const chars = settingsChars({ declared, configured });
  draft.spend(chars * 4);
  draft.grow(id, 0, 0, chars - settingsChars(container));
  Object.assign(container, {
    declared,
    configured,
    settings: configured ? overlay(declared, configured) : declared,
  });
  draft.spaces.delete(id);
  refit(draft, id);
}

export function configure(draft: Draft, inventory: string, change: Settings): void {
  const id = draft.open(inventory);
  if (isStackId(id) && (change.shop || change.owner))
    refuse("not-allowed", "A bag has no owner and is no shop.");
  const { declared, configured = {} } = draft.get(id)!;
  setSettings(draft, id, declared, overlay(configured, resolveSettings(draft, change)));
  if (change.shop !== undefined) draft.edit(id).stock = undefined;
}
