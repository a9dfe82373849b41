import type { Fields } from "../../../sandbox/record.js";
import { type Core, createCore, type WorkerOptions } from "../wasm-core/index.js";
import { fail } from "../../errors.js";
import { initHook, saveHook, tickHook, unloadHook } from "../hooks/built-in.js";
import type { GameHandler } from "../hooks/chain.js";
import { Dispatcher } from "../hooks/dispatcher.js";
import { type Journal, memoryStore, openJournal, type Store } from "../store/index.js";
import { Answers } from "./running/answers.js";
import type { ModCallback } from "./bridge/callback.js";
import { Catalogue, namesOf } from "./bridge/catalogue.js";
import { consoleCapability, writeLog } from "./bridge/console-capability.js";
import { Events } from "./events.js";
import { hooksCapability } from "./bridge/hooks-capability.js";
import type { BaseHost, HostEvents } from "./host.js";
import { attachKernel, type Kernel } from "./for-features/kernel.js";
import { LoadingWorkers } from "./offloading/loading-workers.js";
import { Lifecycle } from "./running/lifecycle.js";
import { Pacer } from "./running/pacer.js";
import { Profile } from "./running/profile.js";
import type { Run } from "./running/run.js";
import { compileFault } from "./running/script.js";
import type { Services } from "./running/services.js";
import { Supervisor } from "./running/supervisor.js";
import { Timers } from "./bridge/timers.js";
import type { Capability } from "../../../sandbox/capability.js";
import type { Hook } from "../hooks/index.js";
import { defaultLimits, type Limits } from "../../limits.js";
import { didYouMean, quote } from "../text/index.js";

export interface HostOptions {
  hooks?: readonly Hook[];
  capabilities?: readonly Capability[];
  /** Seeds every mod's `Math.random`, and rules. 0 by default. */
  seed?: number;
  /** What `Date.now()` is in mods when game time is 0. 0 by default. */
  startDateMs?: number;
  /** Where mods' data is kept. By default in memory, and so not beyond the program. */
  store?: Store;
  limits?: Partial<Limits>;
  workers?: WorkerOptions;
  /** How often a mod that fails is started again, after `restartDelayMs` and then twice as long each time. 0 by default. */
  restarts?: number;
  /** Whether to collect `host.profile()`, which slows each call a little. */
  profile?: boolean;
}

const OPTIONS = [
  "hooks",
  "capabilities",
  "seed",
  "startDateMs",
  "store",
  "limits",
  "workers",
  "restarts",
  "profile",
];

/** Fuel is counted in 32 bits, with room for the margin below zero. */
const MAX_FUEL = 1_000_000_000;

function rangeOf(limit: string): [least: number, most: number] {
  if (limit === "memoryMiB" || limit === "jobMemoryMiB") return [16, 2048];
  if (/^(call|load|job|jobResult)Fuel$/.test(limit)) return [1, MAX_FUEL];
  return [0, Number.MAX_SAFE_INTEGER];
}

/** Checks a game's options, and gives the limits in force. */
export function checkOptions(options: HostOptions): Limits {
  for (const name of Object.keys(options)) {
    if (!OPTIONS.includes(name))
      fail("bad-option", `createHost has no option ${quote(name)}.${didYouMean(name, OPTIONS)}`);
  }
  for (const name of ["seed", "startDateMs", "restarts"] as const) {
    if (!Number.isSafeInteger(options[name] ?? 0)) fail("bad-option", `${name} must be a whole number.`);
  }
  const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(defaultLimits, name)) {
      fail("bad-option", `There is no limit ${quote(name)}.${didYouMean(name, Object.keys(defaultLimits))}`);
    }
    const [least, most] = rangeOf(name);
    if (!Number.isInteger(value) || value < least || value > most) {
      fail("bad-option", `The limit ${name} must be a whole number from ${least} to ${most}.`);
    }
  }
  return Object.freeze({ ...defaultLimits, ...Object.fromEntries(given) });
}

/** The guest has these as globals, so tools do not list them. */
const GLOBALS = ["console", "timers"];

function makeKernel(services: Services, lifecycle: Lifecycle, core: Core, journal: Journal): Kernel {
  const { supervisor, events, catalogue, hooks, answers, extensions } = services;
  return {
    core,
    journal,
    seed: services.seed,
    startDateMs: services.clock.startDateMs,
    get active() {
      return supervisor.stack.at(-1);
    },
    get loading() {
      return lifecycle.busy;
    },
    extend: (extension) => void extensions.push(extension),
    extensions,
    offerDefault(capability) {
      const permissions = hooks.defined().map(({ permission }) => permission);
      catalogue.offerDefault(capability, permissions);
      return capability;
    },
    defineDefault: (hook) => hooks.defineDefault(hook),
    tellMods(hook) {
      for (const { run } of [...lifecycle.entries]) {
        if (!run?.alive || run.starting) continue;
        // An account of its own leaves the mod's fuel as it would have been without the hook.
        run.account.aside(() => hooks.fireFor(run, hook));
      }
    },
    restartMods: (work) => lifecycle.restartAll(work),
    running: () => lifecycle.entries.flatMap(({ run }) => (run?.alive ? [run] : [])),
    full: (mod) => mod as Run,
    request: (callback, ...args) => (callback as unknown as ModCallback).callWith(args, true) as never,
    ask: (callback, args, excused) => (callback as unknown as ModCallback).ask(args, excused) as never,
    reserve: (mod, what, max, count = 1) => (mod as Run).scope.reserve(what, max, count),
    warn: (warning) => events.emit("warning", warning),
    log: (mod, level, text) => writeLog(services, mod as Run, level, text),
    offered: () => ({
      capabilities: catalogue.capabilities.filter(({ name }) => !GLOBALS.includes(name)),
      hooks: hooks.defined(),
    }),
    async inspect(source) {
      const mod = await lifecycle.read(source);
      const fault = mod.errors.length === 0 ? await compileFault(mod, services) : undefined;
      return fault ? { ...mod, errors: [fault] } : mod;
    },
    track: (work) => answers.track(work),
  };
}

function ticker(services: Services, lifecycle: Lifecycle, timers: Timers): BaseHost["tick"] {
  const { supervisor, clock, extensions } = services;
  let inTick = false;
  return (deltaMs) => {
    if (lifecycle.closed) fail("closed", "The host is closed.");
    if (!(Number.isFinite(deltaMs) && deltaMs >= 0))
      fail("bad-option", "tick takes the milliseconds that have passed.");
    if (inTick || supervisor.stack.length > 0)
      fail("too-deep", "tick cannot be called from within a tick or a mod's call.");
    inTick = supervisor.ticking = true;
    supervisor.period++;
    clock.ticks++;
    clock.timeMs += deltaMs;
    try {
      lifecycle.tick();
      for (const extension of extensions) extension.beforeAnswers?.();
      services.answers.deliver(clock.timeMs);
      for (const extension of extensions) extension.tick?.(deltaMs);
      timers.fireDue();
      services.hooks.fire(tickHook.name, { tick: clock.ticks, deltaMs, timeMs: clock.timeMs });
      for (const extension of extensions) extension.afterTick?.();
    } finally {
      inTick = false;
    }
  };
}

/** A host with hooks, timers and a console, and no feature yet. */
export async function openHost(options: HostOptions): Promise<BaseHost> {
  const limits = checkOptions(options);
  const profile = options.profile ? new Profile() : undefined;
  const supervisor = new Supervisor(limits, profile);
  const events = new Events();
  const warn = (warning: HostEvents["warning"]): void => events.emit("warning", warning);
  const services: Services = {
    limits,
    seed: options.seed ?? 0,
    clock: { timeMs: 0, ticks: 0, startDateMs: options.startDateMs ?? 0 },
    events,
    pacer: new Pacer(events),
    workers: new LoadingWorkers(options.workers?.count !== 0, options.workers?.url, { warn }),
    catalogue: new Catalogue(),
    hooks: new Dispatcher(),
    supervisor,
    answers: new Answers(supervisor),
    extensions: [],
  };
  const { clock, catalogue, hooks, answers, extensions } = services;
  const lifecycle = new Lifecycle(services, options.restarts ?? 0);
  const timers = new Timers(services);
  for (const hook of [tickHook, initHook, unloadHook]) hooks.define(hook);
  hooks.defineDefault(saveHook);
  for (const hook of options.hooks ?? []) hooks.define(hook);
  const ownCapabilities = [consoleCapability(services), timers.capability(), hooksCapability(services)];
  for (const capability of [...ownCapabilities, ...(options.capabilities ?? [])]) catalogue.offer(capability);

  const core = await createCore({ workers: options.workers, warn });
  const journal = await openJournal(options.store ?? memoryStore(), { limits, warn });

  async function close(): Promise<void> {
    try {
      await lifecycle.close();
      for (const extension of [...extensions].reverse()) await extension.close?.();
    } finally {
      await services.workers.close();
      await core.close();
      await journal.close();
    }
  }
  let closing: Promise<void> | undefined;

  const host: BaseHost = {
    limits,
    get timeMs() {
      return clock.timeMs;
    },
    get ticks() {
      return clock.ticks;
    },
    offer(capability) {
      catalogue.makeWayFor(namesOf(capability));
      catalogue.offer(capability);
    },
    define(hook) {
      hooks.define(hook);
      catalogue.makeWayFor([hook.permission]);
    },
    fire: (hook, event) => hooks.fire(hooks.nameOf(hook), event as Fields) as never,
    on: (hook, handler, { priority = 0 } = {}) =>
      hooks.subscribe(hooks.nameOf(hook), {
        handler: handler as GameHandler,
        priority,
        rank: -1,
        observes: false,
      }),
    watch: (name, listener) => events.watch(name, listener),
    load: (sources, loadOptions = {}) => lifecycle.load(sources, loadOptions),
    unload: (id) => lifecycle.unload(id),
    reload: (id, source) => lifecycle.reload(id, source),
    mods: () => lifecycle.entries.map((entry) => entry.status()),
    profile: () => profile?.entries() ?? [],
    tick: ticker(services, lifecycle, timers),
    idle: () => answers.idle(),
    flush: () => journal.flush(),
    close: () => (closing ??= close()),
  };
  attachKernel(host, makeKernel(services, lifecycle, core, journal));
  return host;
}
