import type { Dispose } from "../../../../sandbox/capability.js";
import type { Diagnostic } from "../../../kernel/text/index.js";
import type { ItemDefinition, ItemType } from "../catalog/definition.js";
import type { InventoryHooks } from "../hooks.js";
import type { PackingOptions } from "../changes/packing.js";
import type { Position } from "../../../kernel/net/index.js";
import type { Destination } from "../changes/locating.js";
import type { Credentials } from "../ledger/options.js";
import type { ItemPosition } from "../position.js";
import type { Result } from "../refusals.js";
import type { Settings } from "../model/settings.js";
import type * as shapes from "../model/shapes.js";
import type { Dialect } from "../catalog/dialects.js";

type Stacks = { ids: string[] };

/**
 * The changes that can be steps of a transaction. Each happens wholly or not at all. `id` names an inventory or a
 * bag; `item` is an item's name, a stack's id, or "*" for any; `count` is 1 by default.
 */
interface Changes {
  /** Makes items. They top up equal stacks first, and go into bags if need be. */
  add(id: string, item: string, count?: number, options?: shapes.AddOptions): Result<Stacks>;
  /** Destroys items, the plainest first, but no bag that holds any. */
  remove(id: string, item: string, count?: number, filter?: shapes.ItemFilter): Result;
  transfer(from: string, to: string, item: string, count?: number, options?: shapes.TransferOptions): Result;
  /** Moves every stack that matches, each to the same place if that is free: to confiscate and return. */
  transferAll(
    from: string,
    to: string,
    item?: string,
    options?: shapes.TransferOptions,
  ): Result<{ count: number }>;
  /** Moves items to a pile on the ground. A stack that is named by its id goes whole by default. */
  drop(id: string, item: string, count?: number, options?: shapes.DropOptions): Result<{ pile: string }>;
  /** Moves, rotates, equips, splits, merges or swaps one stack. */
  move(id: string, item: string, options?: shapes.MoveOptions): Result<Stacks & { count: number }>;
  /** Changes one stack's metadata, quality or lock. */
  update(id: string, item: string, change: shapes.ItemUpdate): Result<Stacks>;
  /** Destroys every stack that matches, and bags with their contents. */
  clear(id: string, item?: string, filter?: shapes.ItemFilter): Result<{ count: number }>;
  replace(id: string, items: readonly shapes.NewItem[]): Result<Stacks>;
  craft(id: string, recipe: shapes.Recipe): Result<Stacks>;
  buy(shop: string, id: string, item: string, count?: number): Result<Stacks & { price: number }>;
  sell(shop: string, id: string, item: string, count?: number): Result<{ price: number }>;
  /** Changes settings for good: they outrank those of `create`. A new size repacks, with an overflow. */
  configure(id: string, settings: Omit<Settings, "kind" | "temporary">): Result;
  /** Destroys an inventory and all that it holds, in the store too. */
  delete(id: string): Result;
}

/** The name of a change, and then its arguments. */
export type InventoryStep = { [Name in keyof Changes]: [Name, ...Parameters<Changes[Name]>] }[keyof Changes];

/** Items and inventories. Only what may need the store or a worker is asynchronous. */
export interface Inventories extends Changes {
  readonly hooks: InventoryHooks;

  /** Defines an item, or defines it anew. */
  defineItem(definition: ItemDefinition): void;
  /** Defines every sound item of a JSON file: a list, or an object by name. Its dialect is recognised where that is certain. */
  loadItems(
    json: string | Uint8Array,
    options?: { dialect?: Dialect },
  ): { defined: number; diagnostics: Diagnostic[] };
  /** Names a set of settings, such as "locker", for `create` and for bags. */
  defineKind(name: string, settings: Omit<Settings, "kind">): void;
  definition(item: string): ItemType | undefined;
  kind(name: string): Settings | undefined;
  /** The names of all items and kinds. */
  defined(): { items: string[]; kinds: string[] };
  /** Says what using an item, or one based on it, does. Return false or a sentence to refuse. */
  onUse(item: string, handler: (use: shapes.ItemUse) => unknown): Dispose;

  /** Makes an inventory, or opens it if it is stored. It stays loaded until `unload`. */
  create(id: string, settings?: Settings): Promise<Result<{ created: boolean }>>;
  /** Loads an inventory until it is idle. With `settings`, it is made if it is not stored. */
  load(id: string, settings?: Settings): Promise<Result<{ created: boolean }>>;
  /** Saves an inventory, forgets it, and lets other servers have it. */
  unload(id: string): Promise<Result>;
  rename(id: string, newId: string): Promise<Result>;
  /** The ids, loaded or stored, that start with a prefix. Those of a mod start with "@mod/". */
  list(prefix?: string, filter?: { owner?: string }): Promise<string[]>;

  /** Gives what `add` would, and changes nothing. */
  canAdd(id: string, item: string, count?: number, options?: shapes.AddOptions): Result<Stacks>;
  /** The places that `add` would put items in. It changes nothing. */
  where(...args: Parameters<Changes["add"]>): Result<{ places: Destination[] }>;
  /** Makes several changes, all or none. Room and limits are judged at the end. */
  transact(steps: readonly InventoryStep[]): Result<{ results: Record<string, unknown>[] }>;
  /** Gives what `transact` would, and changes nothing. */
  check(steps: readonly InventoryStep[]): Result<{ results: Record<string, unknown>[] }>;
  /** Runs an item's use handler, and consumes or wears the item unless that refuses. */
  use(id: string, item: string, player?: string): Result;
  /** Like `transfer`, to an inventory that may be unloaded or on another server. The items arrive exactly once. */
  send(...args: Parameters<Changes["transfer"]>): Promise<Result<{ delivered: boolean }>>;
  /** Merges equal stacks and packs them, unless the inventory changes meanwhile. */
  tidy(id: string, options?: PackingOptions): Promise<Result>;
  /** Rearranges an inventory so that one more stack of an item fits. */
  makeRoom(
    id: string,
    item: string,
    options?: PackingOptions,
  ): Promise<Result<{ at: ItemPosition; bag?: string }>>;

  /** Undefined unless it is loaded. To the other queries, an inventory that is not loaded is empty. */
  get(id: string): shapes.InventoryInfo | undefined;
  /** The stacks that match, by position, and then those in bags. */
  items(id: string, item?: string, filter?: shapes.ItemFilter): shapes.Item[];
  count(id: string, item?: string, filter?: shapes.ItemFilter): number;
  weight(id: string): number;
  /** How many more of an item would fit. */
  room(id: string, item: string, options?: Omit<shapes.AddOptions, "at" | "overflow">): number;
  /** How many of each item are lacking. Spoiled and broken ones do not count. */
  missing(id: string, needs: Record<string, number>): Record<string, number>;

  /** Shows an inventory and its bags to a player, who may then change them. */
  open(player: string, id: string, options?: shapes.OpenOptions): Result;
  /** Closes one inventory for a player, or all. */
  close(player: string, id?: string): void;
  /** Shows or hides a player's inventory screen. Hiding it closes what the player could close. */
  setScreen(player: string, shown: boolean): void;
  isScreenShown(player: string): boolean;
  /** The piles of dropped items. Each is an inventory. */
  piles(): { id: string; position: Position }[];
  /** Gives a player jobs and licences for shops, in place of those that this call gave before. They are not saved. */
  setCredentials(player: string, credentials: Credentials | null): void;
  /** A player's jobs and licences, as the game's shops see them. */
  credentials(player: string): { jobs: Record<string, number>; licences: string[] };
}
