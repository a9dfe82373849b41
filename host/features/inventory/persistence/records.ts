import * as z from "zod";
import { describeIssues } from "../../../kernel/text/index.js";
import type { Catalog } from "../catalog/catalog.js";
import { metadataOf, NO_METADATA } from "../model/metadata.js";
import { OVERFLOW, positionIn } from "../position.js";
import { refuse } from "../refusals.js";
import { inventorySettings, overlay, quality, side } from "../model/settings.js";
import { position } from "../model/shapes.js";
import { layoutOf } from "../ledger/space.js";
import { charsOf, type Container, restacked, settingsChars, type Stack } from "../model/stack.js";
import type { Tree } from "../model/tree.js";

/* The stored form of inventories and parcels, which docs/modders/inventory.md describes. A bag is inside its holder. */

const FORMAT = 1;

const storedStack = z.object({
  id: z.string().regex(/^(#.+)?$/s),
  name: z.string(),
  count: z.int().min(1),
  at: position,
  microWeight: z.int().min(0).optional(),
  size: z.tuple([side, side]).optional(),
  metadata: z.unknown().optional(),
  quality: quality.optional(),
  decay: z.object({ lifeMs: z.number().positive(), endsAt: z.number() }).optional(),
  locked: z.boolean().optional(),
  get contents() {
    return storedContainer.optional();
  },
});

const storedContainer = z.object({
  declared: inventorySettings,
  configured: inventorySettings.optional(),
  stock: z.array(z.tuple([z.string(), z.int().min(0)])).optional(),
  stacks: z.array(storedStack),
});

const header = { format: z.literal(FORMAT), clock: z.object({ name: z.string(), ms: z.number() }) };
const storedInventory = storedContainer.extend(header);
const storedParcel = z.object({ ...header, from: z.string().optional(), stacks: z.array(storedStack) });

type StoredStack = z.output<typeof storedStack>;
type StoredContainer = z.output<typeof storedContainer>;
export type StoredInventory = z.output<typeof storedInventory>;
export type StoredParcel = z.output<typeof storedParcel>;

/** The clock that stored times are on, and how far it is ahead of the one that live stacks use. */
export interface Clock {
  readonly name: string;
  readonly aheadMs: number;
  readonly nowMs: number;
}

function writeStack(tree: Tree, stack: Stack, clock: Clock): StoredStack {
  const { id, name, count, at, unitWeight, width, height, metadata, quality, decay } = stack;
  const stored: StoredStack = { id, name, count, at };
  if (unitWeight > 0) stored.microWeight = unitWeight;
  if (width * height > 1) stored.size = [width, height];
  if (metadata !== NO_METADATA) stored.metadata = metadata.fields;
  if (quality < 100) stored.quality = quality;
  if (decay) stored.decay = { lifeMs: decay.lifeMs, endsAt: decay.endsAt + clock.aheadMs };
  if (stack.locked) stored.locked = true;
  if (stack.bag) stored.contents = writeContainer(tree, tree.get(id)!, clock);
  return stored;
}

function writeContainer(
  tree: Tree,
  { declared, configured, stock, stacks }: Container,
  clock: Clock,
): StoredContainer {
  return {
    declared,
    ...(configured && { configured }),
    ...(stock && { stock: [...stock] }),
    stacks: stacks.map((stack) => writeStack(tree, stack, clock)),
  };
}

function writeHeader({ name, nowMs, aheadMs }: Clock): Pick<StoredParcel, "format" | "clock"> {
  return { format: FORMAT, clock: { name, ms: nowMs + aheadMs } };
}

export function writeInventory(tree: Tree, container: Container, clock: Clock): StoredInventory {
  return { ...writeHeader(clock), ...writeContainer(tree, container, clock) };
}

export function writeParcel(
  tree: Tree,
  from: string | undefined,
  stacks: readonly Stack[],
  clock: Clock,
): StoredParcel {
  const stored = stacks.map((stack) => writeStack(tree, stack, clock));
  return { ...writeHeader(clock), ...(from !== undefined && { from }), stacks: stored };
}

/** The key of the record that a parcel came from, if the parcel is sound and its sender was saved. */
export function senderOf(parcel: unknown): string | undefined {
  return storedParcel.safeParse(parcel).data?.from;
}

class Reader {
  readonly containers = new Map<string, Container>();
  private readonly shiftMs: number;

  /** Times on another server's clock mean nothing here, so those items keep the life that they had left. */
  constructor(
    private readonly live: Tree,
    private readonly catalog: Catalog,
    written: StoredParcel["clock"],
    { name, aheadMs, nowMs }: Clock,
  ) {
    this.shiftMs = written.name === name ? -aheadMs : nowMs - written.ms;
  }

  stack(stored: StoredStack, parent: string | undefined): Stack {
    const name = stored.name.normalize();
    const { id, count, at, microWeight = 0, size = [1, 1], quality = 100, decay, locked = false } = stored;
    if (stored.contents) this.container(id, stored.contents, parent);
    return {
      id,
      // The catalog's own string, so that a million stacks do not hold a million copies.
      name: this.catalog.items.get(name)?.name ?? name,
      count,
      metadata: metadataOf(stored.metadata),
      at,
      unitWeight: microWeight,
      width: size[0],
      height: size[1],
      quality,
      decay: decay && { lifeMs: decay.lifeMs, endsAt: decay.endsAt + this.shiftMs },
      locked,
      bag: stored.contents !== undefined,
    };
  }

  container(id: string, stored: StoredContainer, parent: string | undefined): void {
    const declared = this.catalog.shared(stored.declared);
    const configured = stored.configured && this.catalog.shared(stored.configured);
    const settings = configured ? overlay(declared, configured) : declared;
    const layout = layoutOf(settings);
    const stacks = stored.stacks
      .map((stack) => this.stack(stack, id))
      .map((stack) =>
        restacked(stack, stack.id, stack.count, positionIn(layout, stack, stack.at) ?? OVERFLOW),
      );
    const stock = stored.stock && new Map(stored.stock);
    const totals = { weight: 0, stackCount: 0, chars: settingsChars({ declared, configured }) };
    for (const stack of stacks) {
      const bag = stack.bag ? this.containers.get(stack.id) : undefined;
      totals.weight += stack.unitWeight * stack.count + (bag?.weight ?? 0);
      totals.stackCount += 1 + (bag?.stackCount ?? 0);
      totals.chars += charsOf(stack) + (bag?.chars ?? 0);
    }
    if (id === "" || this.containers.has(id) || this.live.get(id))
      refuse("store-failed", `The bag "${id}" exists twice.`);
    this.containers.set(id, { id, parent, declared, configured, settings, stock, stacks, ...totals });
  }
}

/** The value itself rather than zod's copy, which would lack any key named `__proto__`. */
function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { error } = schema.safeParse(value);
  if (!error) return value as z.output<Schema>;
  const newer = (value as { format?: unknown } | null)?.format;
  if (typeof newer === "number" && newer > FORMAT) refuse("store-failed", "A newer Modyard wrote it.");
  refuse("store-failed", describeIssues(error.issues, value));
}

/** An inventory and its bags. Refuses with `store-failed` if the record is not sound. */
export function readInventory(
  id: string,
  value: unknown,
  live: Tree,
  catalog: Catalog,
  clock: Clock,
): Container[] {
  const stored = checked(storedInventory, value);
  const reader = new Reader(live, catalog, stored.clock, clock);
  reader.container(id, stored, undefined);
  return [...reader.containers.values()];
}

export function readParcel(
  value: unknown,
  live: Tree,
  catalog: Catalog,
  clock: Clock,
): { stacks: Stack[]; bags: Container[] } {
  const stored = checked(storedParcel, value);
  const reader = new Reader(live, catalog, stored.clock, clock);
  const stacks = stored.stacks.map((stack) => reader.stack(stack, undefined));
  return { stacks, bags: [...reader.containers.values()] };
}
