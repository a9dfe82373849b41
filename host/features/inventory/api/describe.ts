import type { ItemType } from "../catalog/definition.js";
import type { Draft } from "../ledger/draft.js";
import { unqualified } from "../model/names.js";
import { describeSettings, type Scope } from "../ledger/scope.js";
import { defined, slotCount, withItemNames } from "../model/settings.js";
import type { InventoryInfo, Item } from "../model/shapes.js";
import { stockByItem } from "../changes/shop.js";
import { type Container, fromUnits, qualityOf, type Stack } from "../model/stack.js";
import { withBags } from "../model/tree.js";

/* The inside of the ledger as callers see it, with names in their own terms. */

const textOr = (value: unknown, otherwise: string | undefined): string | undefined =>
  typeof value === "string" ? value : otherwise;

export function describeItem(draft: Draft, id: string, stack: Stack): Item {
  const { scope, now } = draft;
  const type = draft.ledger.catalog.items.get(stack.name);
  const { fields, text } = stack.metadata;
  draft.spend(400 + text.length);
  const item: Item = {
    id: stack.id,
    name: scope.showItem(stack.name),
    count: stack.count,
    inventory: scope.showInventory(id),
    at: { ...stack.at },
    label: textOr(fields.label, type?.label) ?? unqualified(stack.name),
    weight: fromUnits(draft.weightOf(stack)),
    width: stack.width,
    height: stack.height,
    quality: qualityOf(stack, now),
    metadata: fields,
    locked: stack.locked,
    bag: stack.bag,
    defined: type !== undefined,
  };
  const description = textOr(fields.description, type?.description);
  const image = textOr(fields.image, type?.image);
  if (description !== undefined) item.description = description;
  if (image !== undefined) item.image = image;
  if (stack.decay) item.expiresInMs = Math.max(0, stack.decay.endsAt - now);
  return item;
}

export function describeType(scope: Scope, type: ItemType): ItemType {
  const { name, bases, container } = type;
  scope.mod?.charge(600);
  return defined({
    ...type,
    name: scope.showItem(name),
    bases: bases.map((base) => scope.showItem(base)),
    container:
      typeof container === "string"
        ? scope.showKind(container)
        : container && withItemNames(container, (item) => scope.showItem(item)),
  });
}

function freePlaces({ settings, stacks }: Container): number {
  const { grid } = settings;
  let free = grid ? grid[0] * grid[1] : slotCount(settings);
  for (const { at, width, height } of stacks) {
    if (at.slot !== undefined) free--;
    else if (at.x !== undefined) free -= width * height;
  }
  return free;
}

function statesOf(draft: Draft, container: Container): string[] {
  const states = new Set<string>();
  draft.spend(container.stackCount * 10);
  for (const stack of withBags(draft, container).flatMap(({ stacks }) => stacks)) {
    const state = draft.ledger.catalog.items.get(stack.name)?.state;
    if (state !== undefined && qualityOf(stack, draft.now) > 0) states.add(state);
  }
  return [...states].sort();
}

export function describeInventory(draft: Draft, container: Container, viewers: string[]): InventoryInfo {
  const { scope } = draft;
  const { id, parent, settings, weight } = container;
  const stock = settings.shop ? [...stockByItem(container)] : undefined;
  return defined({
    id: scope.showInventory(id),
    parent: parent && scope.showInventory(parent),
    settings: describeSettings(scope, settings),
    weight: fromUnits(weight),
    free: freePlaces(container),
    states: statesOf(draft, container),
    stock: stock && Object.fromEntries(stock.map(([item, left]) => [scope.showItem(item), left])),
    viewers,
  });
}
