import type * as z from "zod";
import type { Capability, Dispose } from "../../../sandbox/capability.js";
import type { Fault } from "../../../sandbox/fault.js";
import type { Handler, HandlerOptions, Hook, HookKind, HookResult } from "../hooks/hook.js";
import type { Limits } from "../../limits.js";
import type { Manifest } from "./reading/manifest.js";

export type { Fault };

/** A mod's files by path, with forward slashes and mod.json at the top; or the bytes of a zip of them. */
export type ModSource = {
  /** Where it came from, for messages; and its id, should the manifest give none. */
  name?: string;
} & ({ files: Readonly<Record<string, string | Uint8Array>> } | { zip: Uint8Array } | { unreadable: string });

export interface ModStatus {
  id: string;
  /** `stopped` if it failed, `refused` if it never loaded. */
  state: "running" | "stopped" | "refused";
  /** Absent if it could not be read. */
  manifest?: Manifest;
  granted: string[];
  /** The latest failure. A running mod can have one. */
  fault?: Fault;
  /** Used since the mod was loaded. */
  fuel: number;
  /** The heap that its script holds, or held when it stopped; 0 without one. */
  memoryBytes: number;
}

/** Which of the permissions that a mod asks for it gets. */
export type Grant = "all" | readonly string[] | ((manifest: Manifest) => readonly string[]);

export interface LoadOptions {
  /** Nothing by default. */
  grant?: Grant;
  /** Ids in the order that the game prefers. Dependencies come first regardless; unlisted mods follow by id. */
  order?: readonly string[];
}

/** What one mod has spent on one hook, or on the callbacks that it gave to one function. */
export interface ProfileEntry {
  mod: string;
  /** A hook's name, a function such as "timers.start", or "(load)". */
  name: string;
  calls: number;
  fuel: number;
  timeMs: number;
  /** By how much these calls grew the mod's heap; negative if they shrank it. */
  memoryBytes: number;
}

export interface HostEvents {
  /** A line from a mod's `console`. */
  log: { mod: string; level: "debug" | "info" | "warn" | "error"; text: string };
  /** A mod failed, or was refused. */
  fault: Fault & { mod: string };
  /** A mod started, stopped, was refused or was unloaded. */
  state: { mod: string; state: ModStatus["state"] | "unloaded" };
  /** A load or a reload begins its next step. The last event of each has the step `done`. */
  progress: {
    /** While it is being read, its source's name. */
    mod: string;
    step: "reading" | "compiling" | "starting" | "done";
    /** How many of the `total` mods have started, or failed to. */
    done: number;
    total: number;
    /** The longest that one step has held the game's thread so far, in real time. */
    longestStallMs: number;
  };
  /** Something that deserves attention and is no mod's failure: a write that will be retried, an override. */
  warning: Fault & { mod?: string; cause?: unknown };
}

/** The part of a `Host` that runs mods, and that features are added to. */
export interface BaseHost {
  readonly limits: Limits;
  /** Game time: the sum of what `tick` was given. */
  readonly timeMs: number;
  readonly ticks: number;

  /** Offers a capability to mods that load from now on. */
  offer(capability: Capability): void;
  /** Makes a hook known, so that mods can subscribe to it. */
  define(hook: Hook): void;
  /** Walks a hook's chain. `event` itself is never changed. No mod can make this throw. */
  fire<Kind extends HookKind, Schema extends z.ZodObject>(
    hook: Hook<Kind, Schema>,
    event: z.output<Schema>,
  ): HookResult<Kind, z.output<Schema>>;
  /** Adds the game's own handler to a hook's chain. */
  on<Kind extends HookKind, Schema extends z.ZodObject>(
    hook: Hook<Kind, Schema>,
    handler: Handler<Kind, z.output<Schema>>,
    options?: HandlerOptions,
  ): Dispose;
  /** Listens to the host itself. */
  watch<Name extends keyof HostEvents>(name: Name, listener: (event: HostEvents[Name]) => void): Dispose;

  /** Loads mods beside those that run, and gives their states in load order. No mod can make it reject. */
  load(sources: readonly ModSource[], options?: LoadOptions): Promise<ModStatus[]>;
  /** Runs the mod's unload hook and forgets it. Mods that depend on it stop. */
  unload(id: string): Promise<void>;
  /**
   * Starts a mod anew, from `source` if given, and then the mods that depend on it. If the new version cannot
   * start, the old one runs on and the refusal says why.
   */
  reload(
    id: string,
    source?: ModSource,
  ): Promise<{ ok: true } | { ok: false; reason: string; message: string; fault: Fault }>;
  /** Every mod's state, in load order. */
  mods(): ModStatus[];
  /** Where mods have spent their fuel, the most first. Empty unless the host was made with `profile`. */
  profile(): ProfileEntry[];

  /** Advances game time: refuels mods, delivers answers, runs timers and features, and fires `tick`. */
  tick(deltaMs: number): void;
  /** Resolves when no load, and no asynchronous call of a mod, is under way. Answers arrive with the next tick. */
  idle(): Promise<void>;
  /** Resolves when everything committed so far is durable. */
  flush(): Promise<void>;
  /** Unloads all mods, flushes, and ends workers and the store. */
  close(): Promise<void>;
}
