import type { ItemType } from "../catalog/definition.js";
import type { Metadata } from "./metadata.js";
import type { ItemPosition } from "../position.js";
import type { Settings } from "./settings.js";

/** Never changed: a change replaces it. Weight and size are kept here so that they outlast the item's mod. */
export interface Stack {
  /** Empty while the items have no stack of their own yet. */
  readonly id: string;
  readonly name: string;
  readonly count: number;
  readonly metadata: Metadata;
  readonly at: ItemPosition;
  /** Of one item without its contents, in millionths. */
  readonly unitWeight: number;
  readonly width: number;
  readonly height: number;
  /** Counts only where there is no `decay`. */
  readonly quality: number;
  readonly decay: { readonly lifeMs: number; readonly endsAt: number } | undefined;
  readonly locked: boolean;
  /** It has a container of its own, whose id is this stack's. */
  readonly bag: boolean;
}

/** An inventory, or the inside of a bag. Once committed it is never changed: a draft works on a copy. */
export interface Container {
  id: string;
  /** For a bag, the container that it lies in. */
  parent: string | undefined;
  /** What `create` said, what `configure` has said since, and the second over the first. */
  declared: Settings;
  configured: Settings | undefined;
  settings: Settings;
  /** For a shop, what is left of each item that has been traded. */
  stock: ReadonlyMap<string, number> | undefined;
  stacks: Stack[];
  /** These totals include bags at any depth. Weight is in millionths, and `chars` estimates the stored size. */
  weight: number;
  stackCount: number;
  chars: number;
}

const WEIGHT_UNITS = 1e6;
/** By so little, a weight such as 0.7 + 0.1 misses what was meant. */
const FLOAT_NOISE = 1e-11;
const STACK_CHARS = 80;

/** Perishables stack if they spoil within this share of their life, or this time, of each other. */
const FRESHNESS_SHARE = 0.1;
const FRESHNESS_MS = 5_000;

export const toUnits = (weight: number): number => Math.round(weight * WEIGHT_UNITS);
export const fromUnits = (units: number): number => units / WEIGHT_UNITS;

/** What is finer than a millionth is dropped, not rounded up, or three of 2/3 would not fit a limit of 2. */
export function unitWeightOf(type: ItemType, { fields }: Metadata): number {
  const weight = typeof fields.weight === "number" ? fields.weight : type.weight;
  const nearest = toUnits(weight);
  return fromUnits(nearest) - weight > FLOAT_NOISE ? nearest - 1 : nearest;
}

export const charsOf = (stack: Stack): number => STACK_CHARS + stack.name.length + stack.metadata.text.length;

export function settingsChars({ declared, configured }: Pick<Container, "declared" | "configured">): number {
  return STACK_CHARS + JSON.stringify(declared).length + (configured ? JSON.stringify(configured).length : 0);
}

export function emptyContainer(id: string, settings: Settings): Container {
  return {
    id,
    parent: undefined,
    declared: settings,
    configured: undefined,
    settings,
    stock: undefined,
    stacks: [],
    weight: 0,
    stackCount: 0,
    chars: settingsChars({ declared: settings, configured: undefined }),
  };
}

/** The copies that every call makes are spelled out, since a spread costs several times as much. */
export function restacked(
  stack: Stack,
  id: string,
  count: number,
  at = stack.at,
  decay = stack.decay,
): Stack {
  const { name, metadata, unitWeight, width, height, quality, locked, bag } = stack;
  return { id, name, count, metadata, at, unitWeight, width, height, quality, decay, locked, bag };
}

export function copyOf(container: Container): Container {
  const { id, parent, declared, configured, settings, stock, stacks, weight, stackCount, chars } = container;
  return {
    id,
    parent,
    declared,
    configured,
    settings,
    stock,
    stacks: stacks.slice(),
    weight,
    stackCount,
    chars,
  };
}

export function qualityOf({ quality, decay }: Stack, now: number): number {
  return decay ? Math.min(100, Math.max(0, (100 * (decay.endsAt - now)) / decay.lifeMs)) : quality;
}

export function withQuality(stack: Stack, quality: number, now: number, lifeMs = stack.decay?.lifeMs): Stack {
  if (!lifeMs) return quality === stack.quality ? stack : { ...stack, quality };
  return { ...stack, quality: 100, decay: { lifeMs, endsAt: now + (lifeMs * quality) / 100 } };
}

export function canMerge(a: Stack, b: Stack, now: number): boolean {
  if (a.name !== b.name || a.metadata.text !== b.metadata.text || a.bag || b.bag) return false;
  if (!a.decay || !b.decay) return a.decay === b.decay && a.quality === b.quality;
  const spoiled = a.decay.endsAt <= now;
  if (a.decay.lifeMs !== b.decay.lifeMs || spoiled !== b.decay.endsAt <= now) return false;
  const apart = Math.abs(a.decay.endsAt - b.decay.endsAt);
  return spoiled || apart <= Math.max(FRESHNESS_MS, a.decay.lifeMs * FRESHNESS_SHARE);
}

/** The whole stack is as old as its oldest item, so that merging gains no freshness. */
export function merged(into: Stack, from: Stack, count: number): Stack {
  const older = from.decay && from.decay.endsAt < into.decay!.endsAt ? from : into;
  return restacked(into, into.id, into.count + count, into.at, older.decay);
}
