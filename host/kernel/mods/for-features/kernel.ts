import type { Capability, Dispose, Mod } from "../../../../sandbox/capability.js";
import type { Sandbox } from "../../../../sandbox/instance.js";
import type { SandboxOptions } from "../../../../sandbox/options.js";
import type { Callback, Outcome } from "../../../../sandbox/schemas.js";
import type { Core } from "../../wasm-core/index.js";
import { fail } from "../../../errors.js";
import type { Hook } from "../../hooks/index.js";
import type { Journal } from "../../store/index.js";
import type { Fault, BaseHost, HostEvents, ModSource } from "../host.js";
import type { ModPackage } from "../reading/package.js";
import type { Manifest } from "../reading/manifest.js";

/** One run of a mod, as built-in features see it. */
export interface RunningMod extends Mod {
  readonly manifest: Manifest;
  /** Its files by normalised path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Its place in the load order, which a reload keeps. */
  readonly rank: number;
  /** False once it has stopped. */
  readonly alive: boolean;
  readonly fuelUsed: number;
  /** True until its script and its init hook have run. */
  readonly starting: boolean;
  /** Reports a failure as this mod's latest fault, without counting it towards a stop. */
  report(fault: Fault): void;
  /** Puts a fault from one of its scripts in the terms of its source maps. */
  place(fault: Fault): Fault;
  /** Stops the mod, and those that depend on it. */
  stop(fault: Fault): void;
}

/** How a feature takes part in the host's life. Extensions run in the order that they were added. */
export interface Extension {
  /** Has a say in the making of a mod's sandbox, which `create` goes on with. */
  sandbox?(
    mod: RunningMod,
    options: SandboxOptions,
    create: (options: SandboxOptions) => Promise<Sandbox>,
  ): Promise<Sandbox>;
  /** Before a mod's unload hook. */
  unloading?(mod: RunningMod): void;
  /** Before a mod's script runs: load what its synchronous calls will need. Throwing stops the mod. */
  prepare?(mod: RunningMod): void | Promise<void>;
  /** After a mod's script has run to its end, and before its init hook. */
  started?(mod: RunningMod): void;
  /** After a load, an unload or a reload, with all that it started and stopped. */
  settled?(): void;
  /** Each tick, before timers and the tick hook. */
  tick?(deltaMs: number): void;
  /** Each tick, before the answers to mods' asynchronous calls are delivered. */
  beforeAnswers?(): void;
  /** Each tick, after the tick hook. */
  afterTick?(): void;
  /** Just before a save is made, after the mods were told. */
  saving?(): void;
  /**
   * The store has gone back to a save, and no mod runs. Before your first `await`, forget what you hold of the world's
   * records without saving it. Mods start again when the promise has resolved.
   */
  restored?(): void | Promise<void>;
  /** After the mods are unloaded and before the store closes, in reverse order. */
  close?(): void | Promise<void>;
}

/** What built-in features need of a host, beyond what games get. */
export interface Kernel {
  readonly core: Core;
  readonly journal: Journal;
  readonly seed: number;
  readonly startDateMs: number;
  /** The mod whose code is running innermost, if any. */
  readonly active: RunningMod | undefined;
  /** Whether a load, an unload or a reload is under way. */
  readonly loading: boolean;
  extend(extension: Extension): void;
  readonly extensions: readonly Extension[];
  /**
   * Offers a capability whose name games were free to use. If a game does, before or after, "jobs" becomes
   * "modyardJobs", and so does its permission: read the `name` of the result each time that you need it.
   */
  offerDefault(capability: Capability): { readonly name: string };
  /** The same for a hook, which becomes "modyard.NAME". `host.fire` and `host.on` follow it there. */
  defineDefault(hook: Hook): void;
  /** Fires a hook without an event for each running mod, whatever fuel it has left in this tick. */
  tellMods(hook: Hook): void;
  /** Runs `work` between loads. If it calls `stopMods`, all mods unload then, and start again when it is over. */
  restartMods(work: (stopMods: () => void) => Promise<void>): Promise<void>;
  /** The mods that are starting or running, in load order. */
  running(): RunningMod[];
  /** The whole of a mod that a handler was given. */
  full(mod: Mod): RunningMod;
  /**
   * Calls a mod's function with arguments that another mod or a player chose. A failure is the answer, and is
   * reported, but never counts towards stopping the callee.
   */
  request<Args extends readonly unknown[], Result>(
    callback: Callback<Args, Result>,
    ...args: Args
  ): Outcome<Result>;
  /**
   * Calls a mod's function, which may be async. The outcome is a promise only if the mod's is still open when the
   * call returns; it never rejects. `excused` is as for `request`.
   */
  ask<Args extends readonly unknown[], Result>(
    callback: Callback<Args, Result>,
    args: Args,
    excused: boolean,
  ): Outcome<Result> | Promise<Outcome<Result>>;
  /** Takes `count` from one of a mod's quotas, or throws `over-quota`. The function returned gives it back. */
  reserve(mod: Mod, what: string, max: number, count?: number): Dispose;
  warn(warning: HostEvents["warning"]): void;
  /** Writes a line as the mod's console would. */
  log(mod: Mod, level: HostEvents["log"]["level"], text: string): void;
  /** The capabilities on offer and the game's hooks, for tools that describe them. */
  offered(): { capabilities: Capability[]; hooks: Hook[] };
  /** Reads a mod and compiles its scripts, running nothing. */
  inspect(source: ModSource): Promise<ModPackage>;
  /** Makes `host.idle()` wait for background work. */
  track<Result>(work: Promise<Result>): Promise<Result>;
}

const kernels = new WeakMap<BaseHost, Kernel>();

export function attachKernel(host: BaseHost, kernel: Kernel): void {
  kernels.set(host, kernel);
}

export function kernelOf(host: BaseHost): Kernel {
  return kernels.get(host) ?? fail("bad-option", "Expected a host made by createHost.");
}
