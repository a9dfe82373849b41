import { quote } from "../../../kernel/text/index.js";
import type { InventoryChange } from "../hooks.js";
import type { InventoryOptions } from "./options.js";
import { isStackId } from "../model/names.js";
import type { ItemPosition, Space } from "../position.js";
import { refuse } from "../refusals.js";
import type { Access, Scope } from "./scope.js";
import { MAX_WEIGHT } from "../model/settings.js";
import { charsOf, type Container, copyOf, restacked, type Stack, toUnits } from "../model/stack.js";
import { outermost, type Tree, withBags } from "../model/tree.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Position } from "../../../kernel/net/index.js";
import type { Register } from "./credentials.js";
import type { Limits } from "../../../limits.js";
import type { Grids } from "../../../kernel/wasm-core/index.js";

/** What the host's work costs a mod. */
export const FUEL = { call: 500, refusal: 800, look: 2, write: 120 };

const MAX_UNITS = toUnits(MAX_WEIGHT);

interface Route {
  from?: string | undefined;
  to?: string | undefined;
  toAt?: ItemPosition | undefined;
}

/** What a draft reads of the ledger. */
interface Live {
  readonly catalog: Catalog;
  readonly containers: ReadonlyMap<string, Container>;
  readonly usage: ReadonlyMap<string, { chars: number }>;
  readonly options: InventoryOptions;
  readonly register: Register;
  readonly piles: ReadonlyMap<string, Position>;
  readonly limits: Limits;
  readonly grids: Grids;
  readonly idPrefix: string;
  readonly lastId: number;
  now(): number;
  positionOf(player: string): Position | undefined;
  use(id: string, payer?: Scope): string | undefined;
}

/** The inventories as one call would leave them. Nothing live changes until the ledger commits it. */
export class Draft implements Tree {
  /** Copies of the containers that change; undefined for those that go. */
  readonly written = new Map<string, Container | undefined>();
  readonly changes: InventoryChange[] = [];
  /** Run after the last step: a second try at placing what found no room before later steps made some. */
  readonly postponed: (() => void)[] = [];
  /** Run after the rule check, to refuse what it let through. */
  readonly guards: (() => void)[] = [];
  /** Run by the commit, in its batch of writes. */
  readonly effects: (() => void)[] = [];
  /** The free places of containers, kept for as long as nothing else changes there. */
  readonly spaces = new Map<string, Space>();
  readonly now: number;
  /** The step of a transaction that is being planned. */
  step: number | undefined;
  lastId: number;
  fuel = FUEL.call;

  constructor(
    readonly ledger: Live,
    readonly scope: Scope,
    public action: string,
  ) {
    this.now = ledger.now();
    this.lastId = ledger.lastId;
  }

  get(id: string): Container | undefined {
    return this.written.get(id) ?? (this.written.has(id) ? undefined : this.ledger.containers.get(id));
  }

  /** The inventory that the caller means by `name`, if it is loaded. Throws if the caller may not have it. */
  find(name: string, access: Access): Container | undefined {
    const id = this.scope.inventory(name);
    const root = this.ledger.use(id, this.scope);
    if (root === undefined) return undefined;
    this.scope.require(access, root);
    return this.get(id);
  }

  /** The full id of an inventory that the caller may change. */
  open(name: string): string {
    const container = this.find(name, "write");
    if (!container) refuse("unknown-inventory", `There is no inventory ${quote(name)}, or it is not loaded.`);
    // Only a bag that is still waiting for a place lies in nothing.
    if (isStackId(outermost(this, container).id)) refuse("no-room");
    return container.id;
  }

  spend(fuel: number): void {
    this.fuel += fuel;
    const limited = this.scope.mod !== undefined || this.scope.player !== undefined;
    if (limited && this.fuel > this.ledger.limits.transactionFuel) refuse("too-large");
  }

  look(container: Container): readonly Stack[] {
    this.spend(container.stacks.length * FUEL.look);
    return container.stacks;
  }

  newId(): string {
    return `${this.ledger.idPrefix}${(++this.lastId).toString(36)}`;
  }

  /** A copy to change. Its holders change with it, as the outermost is what is saved and shown. */
  edit(id: string): Container {
    let copy = this.written.get(id);
    if (!copy) {
      const live = this.get(id) ?? refuse("unknown-inventory");
      this.look(live);
      this.written.set(id, (copy = copyOf(live)));
      if (copy.parent !== undefined) this.edit(copy.parent);
    }
    return copy;
  }

  /** Puts a stack where its `at` says, with no question asked. */
  insert(id: string, stack: Stack): void {
    this.edit(id).stacks.push(stack);
    if (stack.bag) this.edit(stack.id).parent = id;
    this.count(id, stack, 1);
  }

  /** Replaces a stack, or takes it out. A bag that is taken out lies in nothing, until inserted or destroyed. */
  replace(id: string, stack: Stack, next?: Stack): void {
    const { stacks } = this.edit(id);
    const index = stacks.indexOf(stack);
    this.spend(stacks.length >> 2);
    this.count(id, stack, -1);
    if (next?.at !== stack.at) this.spaces.delete(id);
    if (next) {
      stacks[index] = next;
      this.count(id, next, 1);
    } else {
      stacks.splice(index, 1);
      if (stack.bag) this.edit(stack.id).parent = undefined;
    }
  }

  /** Does as `replace` for many stacks of a container, in one pass. */
  replaceAll(id: string, replacements: ReadonlyMap<Stack, Stack | undefined>): void {
    if (replacements.size === 0) return;
    const container = this.edit(id);
    this.spend(container.stacks.length * 10);
    for (const [stack, next] of replacements) {
      this.count(id, stack, -1);
      if (next) this.count(id, next, 1);
      else if (stack.bag) this.edit(stack.id).parent = undefined;
    }
    container.stacks = container.stacks
      .map((stack) => (replacements.has(stack) ? replacements.get(stack) : stack))
      .filter((stack) => stack !== undefined);
    this.spaces.delete(id);
  }

  /** Takes some of a stack out. Only the whole of it keeps its id. */
  take(id: string, stack: Stack, count: number): Stack {
    const whole = count === stack.count;
    this.replace(id, stack, whole ? undefined : restacked(stack, stack.id, stack.count - count));
    return whole ? stack : restacked(stack, "", count);
  }

  /** Forgets a container that lies in nothing, and its bags. */
  drop(id: string): void {
    for (const container of withBags(this, this.get(id)!)) this.written.set(container.id, undefined);
  }

  /** Adds to the totals of a container and of all that hold it. */
  grow(id: string | undefined, weight: number, stackCount: number, chars: number): void {
    while (id !== undefined) {
      const container = this.edit(id);
      container.weight += weight;
      container.stackCount += stackCount;
      container.chars += chars;
      if (container.weight > MAX_UNITS) refuse("too-heavy");
      id = container.parent;
    }
  }

  /** Of one, with its contents. */
  weightOf(stack: Stack): number {
    return stack.unitWeight + (stack.bag && stack.id ? this.get(stack.id)!.weight : 0);
  }

  /** Notes a change for the hooks. Call it while `from` and `to` are still where they were. */
  record(
    type: InventoryChange["type"],
    stack: Stack,
    count: number,
    { from, to, toAt }: Route,
  ): InventoryChange {
    const { action, scope } = this;
    const change: InventoryChange = {
      type,
      action,
      item: stack.name,
      count,
      metadata: stack.metadata.fields,
    };
    if (stack.id) change.id = stack.id;
    if (from !== undefined) {
      change.from = outermost(this, this.get(from)!).id;
      if (change.from !== from) change.fromBag = from;
      change.fromAt = { ...stack.at };
    }
    if (to !== undefined) {
      const target = this.get(to);
      change.to = target ? outermost(this, target).id : to;
      if (change.to !== to) change.toBag = to;
      if (toAt) change.toAt = { ...toAt };
    }
    if (scope.mod) change.mod = scope.mod.id;
    if (scope.player !== undefined) change.player = scope.player;
    this.changes.push(change);
    this.spend(FUEL.write);
    return change;
  }

  private count(id: string, stack: Stack, sign: number): void {
    const bag = stack.bag ? this.get(stack.id) : undefined;
    const weight = stack.unitWeight * stack.count + (bag?.weight ?? 0);
    this.spend(FUEL.write / 2);
    this.grow(
      id,
      sign * weight,
      sign * (1 + (bag?.stackCount ?? 0)),
      sign * (charsOf(stack) + (bag?.chars ?? 0)),
    );
  }
}
