import type { Dispose } from "../../../sandbox/capability.js";
import type { Fault, Grant, ModSource } from "../../kernel/mods/host.js";
import type { Refusal, Reply } from "../../kernel/net/index.js";

/** A permission that a mod asks for and this game has. */
export interface PermissionRequest {
  readonly name: string;
  /** In plain words, such as "Add console commands". */
  readonly description: string;
  /** Absent until it is granted or declined. */
  readonly granted?: boolean;
}

/** What there is to know of a mod before it is installed. Draw all of it as text. */
export interface Review {
  readonly id: string;
  /** The id, where the manifest gives none. */
  readonly name: string;
  readonly version: string;
  readonly description: string;
  /** A `data:` URL, for an `<img>`. */
  readonly icon?: string;
  /** The version that it would replace. */
  readonly replaces?: string;
  readonly permissions: readonly PermissionRequest[];
  /** The ids of the mods that it needs. */
  readonly dependencies: readonly string[];
  /** The ids of the listed mods, enabled or not, that it cannot run beside. */
  readonly conflicts: readonly string[];
  readonly warnings: readonly Fault[];
}

export interface ManagedMod extends Omit<Review, "replaces"> {
  /** Only an `installed` mod can be removed. A `fixed` one was given to `host.load`, and can only be looked at. */
  readonly origin: "installed" | "bundled" | "fixed";
  readonly enabled: boolean;
  /** `stopped` if it failed, `refused` if it cannot start. */
  readonly state: "running" | "stopped" | "refused" | "disabled" | "needs-grant";
  /** Why it is stopped or refused, or its latest failure while it runs. */
  readonly fault?: Fault;
  /** Used since the mod was started. */
  readonly fuel: number;
  readonly memoryBytes: number;
}

export interface ManagerOptions {
  /** Whether a player may manage mods and change the world's settings. Nobody may by default. */
  mayManage?(player: string): boolean;
}

/** How the mods that come with the game start out. Whatever has been saved about a mod goes before these. */
export interface BundleOptions {
  /** What they get without anyone being asked; nothing by default. */
  grant?: Grant;
  order?: readonly string[];
  /** The ids of those that start disabled. */
  disabled?: readonly string[];
}

/** Keeps which mods a game has, and runs them. Changes are made one at a time, take effect at once and are saved. */
export interface Manager {
  /** Starts the enabled mods, of those in the store and those that come with the game. Add features first. */
  load(bundled?: readonly ModSource[], options?: BundleOptions): Promise<ManagedMod[]>;
  /** Every mod, in the chosen order. */
  list(): ManagedMod[];
  /** A copy of a mod's files by path, such as for an editor. Undefined for a mod that is unknown or `fixed`. */
  files(id: string): Record<string, Uint8Array> | undefined;
  /** Reads a mod without running or keeping it. */
  review(source: ModSource): Promise<Reply<{ review: Review }>>;
  /**
   * Keeps a mod in the store and starts it, or updates the one with its id. `grant` decides every permission;
   * without it, one that is undecided gives `needs-grant`. After a refusal, the old version runs on; where the
   * new one is to blame, `fault` has the file and line.
   */
  install(
    source: ModSource,
    options?: { grant?: Grant },
  ): Promise<{ ok: true; mod: ManagedMod } | (Refusal & { fault?: Fault })>;
  /** Uninstalls a mod. Its stored data and settings stay. A bundled version that it replaced comes back. */
  remove(id: string): Promise<Reply>;
  enable(id: string, enabled?: boolean): Promise<Reply>;
  /** Grants these permissions, declines the others that the mod asks for, and restarts it if that is a change. */
  grant(id: string, permissions: readonly string[]): Promise<Reply>;
  /** Puts these mods first, in this order. Dependencies start first regardless. */
  order(ids: readonly string[]): Promise<Reply>;
  /** Starts a mod anew, such as after it failed. */
  restart(id: string): Promise<Reply>;
  /** Called after each change, and when a mod starts or stops. */
  watch(listener: () => void): Dispose;
}
