import { quote } from "../../../kernel/text/index.js";
import type { ItemType } from "../catalog/definition.js";
import { type Draft, FUEL } from "./draft.js";
import { metadataOf } from "../model/metadata.js";
import { type ItemPosition, OVERFLOW, overlaps, positionIn } from "../position.js";
import { refuse } from "../refusals.js";
import { admits, headroom, nestingProblem } from "./rules.js";
import type { Settings } from "../model/settings.js";
import { layoutOf, spaceOf } from "./space.js";
import { canMerge, type Container, emptyContainer, merged, restacked, type Stack } from "../model/stack.js";
import { isUnsealed, outermost, withBags } from "../model/tree.js";

export interface PlaceOptions {
  bags?: boolean | undefined;
  overflow?: boolean | undefined;
  /** False to leave equal stacks as they are. */
  topUp?: boolean;
  /** A bag to keep out of. */
  avoid?: string;
}

/** An item whose mod is gone has no limit to go by, so its stacks stay as they are. */
export function stackLimit(draft: Draft, stack: Stack): number {
  return draft.ledger.catalog.items.get(stack.name)?.stack ?? 0;
}

function bagSettingsOf(draft: Draft, { container }: ItemType): Settings {
  if (typeof container !== "string") return container!;
  const kind = draft.ledger.catalog.kinds.get(container);
  if (!kind) refuse("unknown-kind", `This bag needs the kind ${quote(container)}, which is not defined.`);
  const { owner: _owner, shop: _shop, temporary: _temporary, ...settings } = kind;
  draft.spend(JSON.stringify(kind).length * 4);
  return draft.ledger.catalog.shared({ ...settings, kind: container });
}

/** Gives items a stack of their own, with the bag and the serial that go with a new one. */
function settle(
  draft: Draft,
  id: string,
  lot: Stack,
  count: number,
  at: ItemPosition,
  keepId: boolean,
): string {
  let stack = restacked(lot, keepId && lot.id ? lot.id : draft.newId(), count, at);
  if (!lot.id) {
    const type = draft.ledger.catalog.items.get(lot.name);
    draft.spend((lot.bag ? 400 : 0) + (type?.serial ? 600 + lot.metadata.text.length * 8 : 0));
    if (lot.bag) draft.written.set(stack.id, emptyContainer(stack.id, bagSettingsOf(draft, type!)));
    if (type?.serial && lot.metadata.fields.serial === undefined) {
      const serial = stack.id.slice(1).replaceAll(".", "-").toUpperCase();
      stack = { ...stack, metadata: metadataOf({ ...lot.metadata.fields, serial }) };
    }
  }
  draft.spaces.get(id)?.occupy(stack, at);
  draft.insert(id, stack);
  return stack.id;
}

function bagOf(draft: Draft, lot: Stack): Container | undefined {
  if (!lot.bag) return undefined;
  if (lot.id) return draft.get(lot.id);
  return emptyContainer("", bagSettingsOf(draft, draft.ledger.catalog.items.get(lot.name)!));
}

function checkNesting(draft: Draft, id: string, lot: Stack): void {
  const bag = bagOf(draft, lot);
  const problem = bag && nestingProblem(draft, id, bag);
  if (problem) refuse(problem);
}

/** One lot of items on its way into an inventory. */
class Delivery {
  left: number;
  /** The stacks that took some. */
  readonly ids: string[] = [];
  private readonly limit: number;
  private idFree = true;

  constructor(
    private readonly draft: Draft,
    private readonly target: string,
    private readonly lot: Stack,
    private readonly options: PlaceOptions,
  ) {
    this.left = lot.count;
    this.limit = stackLimit(draft, lot);
  }

  /** Tops up equal stacks, and then starts new ones: in the inventory itself first, and then in its bags. */
  attempt(): void {
    const { draft, lot, options } = this;
    const target = draft.get(this.target) ?? refuse("unknown-inventory");
    const bag = bagOf(draft, lot);
    const enter = (inner: Container): boolean => isUnsealed(inner) && inner.id !== options.avoid;
    draft.spend(target.stackCount * FUEL.look);
    const ids = (options.bags === false ? [target] : withBags(draft, target, enter))
      .map(({ id }) => id)
      .filter((id) => !bag || !nestingProblem(draft, id, bag));
    if (this.limit > 1 && options.topUp !== false) for (const id of ids) this.topUp(id);
    for (const id of ids) this.startStacks(id);
  }

  spill(): void {
    while (this.left > 0) {
      if (this.isFull()) refuse("too-large");
      this.start(this.target, Infinity, OVERFLOW);
    }
  }

  /** The target's own limits are left to the final check, as a later step may make up for this one. */
  private allowance(id: string): number {
    if (id === this.target || this.left === 0) return this.left;
    return Math.min(this.left, headroom(this.draft, id, this.lot, this.target));
  }

  private topUp(id: string): void {
    const { draft, lot, limit } = this;
    let allowed = this.allowance(id);
    for (const stack of allowed > 0 ? draft.look(draft.get(id)!) : []) {
      if (stack.count >= limit || !canMerge(stack, lot, draft.now)) continue;
      if (stack.at.overflow || stack.at.equip !== undefined) continue;
      const count = Math.min(allowed, limit - stack.count);
      draft.replace(id, stack, merged(stack, lot, count));
      this.ids.push(stack.id);
      this.left -= count;
      if ((allowed -= count) === 0) return;
    }
  }

  private startStacks(id: string): void {
    for (let allowed = this.allowance(id); allowed > 0 && !this.isFull();) {
      const at = spaceOf(this.draft, id).firstFree(this.lot);
      if (!at) return;
      allowed -= this.start(id, allowed, at);
    }
  }

  private start(id: string, allowed: number, at: ItemPosition): number {
    const count = Math.min(this.left, allowed, this.limit || Infinity);
    this.ids.push(settle(this.draft, id, this.lot, count, at, this.idFree));
    this.idFree = false;
    this.left -= count;
    return count;
  }

  private isFull(): boolean {
    const { draft } = this;
    return outermost(draft, draft.get(this.target)!).stackCount >= draft.ledger.limits.stacksPerInventory;
  }
}

/** How many of a lot there is a place for. It leaves the draft fit only to be thrown away. */
export function placeSome(draft: Draft, id: string, lot: Stack, options: PlaceOptions): number {
  checkNesting(draft, id, lot);
  const delivery = new Delivery(draft, id, lot, options);
  delivery.attempt();
  return lot.count - delivery.left;
}

/** Puts a lot wherever it fits, and gives the stacks that it went to: all of them by the end of the plan. */
export function place(draft: Draft, id: string, lot: Stack, options: PlaceOptions = {}): string[] {
  checkNesting(draft, id, lot);
  const delivery = new Delivery(draft, id, lot, options);
  delivery.attempt();
  if (delivery.left === 0) return delivery.ids;
  const { step } = draft;
  draft.postponed.push(() => {
    draft.step = step;
    delivery.attempt();
    if (delivery.left === 0) return;
    if (!options.overflow)
      refuse(admits(draft, draft.get(id)!.settings, lot.name) ? "no-room" : "not-allowed");
    checkNesting(draft, id, lot);
    delivery.spill();
  });
  return delivery.ids;
}

/** Puts a lot wherever it fits, or else in the overflow, even where a bag may not go. */
export function placeRegardless(draft: Draft, id: string, lot: Stack): void {
  const delivery = new Delivery(draft, id, lot, {});
  delivery.attempt();
  delivery.spill();
}

/** A chosen place as it is kept, and the stacks in the way. Undefined if the item cannot go there at all. */
export function survey(
  draft: Draft,
  id: string,
  lot: Stack,
  chosen: ItemPosition,
): { at: ItemPosition; blockers: Stack[] } | undefined {
  const container = draft.get(id)!;
  const at = positionIn(layoutOf(container.settings), lot, chosen);
  if (!at) return undefined;
  if (at.equip !== undefined && !draft.ledger.catalog.items.get(lot.name)?.equip.includes(at.equip)) {
    return undefined;
  }
  return { at, blockers: draft.look(container).filter((stack) => overlaps(lot, at, stack)) };
}

export function surveyOrRefuse(
  draft: Draft,
  id: string,
  lot: Stack,
  chosen: ItemPosition,
): { at: ItemPosition; blockers: Stack[] } {
  const exists = chosen.equip !== undefined && draft.get(id)!.settings.equipment?.includes(chosen.equip);
  return survey(draft, id, lot, chosen) ?? refuse(exists ? "not-allowed" : "bad-position");
}

/** Puts a whole lot at a chosen place, or on an equal stack that is there. */
export function placeAt(draft: Draft, id: string, lot: Stack, chosen: ItemPosition): string {
  checkNesting(draft, id, lot);
  const { at, blockers } = surveyOrRefuse(draft, id, lot, chosen);
  const [there] = blockers;
  const limit = stackLimit(draft, lot);
  if (!there) {
    if (!lot.id && limit > 0 && lot.count > limit) refuse("stack-limit");
    return settle(draft, id, lot, lot.count, at, true);
  }
  if (blockers.length > 1 || limit < 2 || !canMerge(there, lot, draft.now)) refuse("position-taken");
  if (there.count + lot.count > limit) refuse("stack-limit");
  draft.replace(id, there, merged(there, lot, lot.count));
  return there.id;
}
