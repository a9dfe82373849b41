import type { Capability } from "../../../sandbox/capability.js";
import type { WorkerOptions } from "../wasm-core/index.js";
import { fail } from "../../errors.js";
import type { Hook } from "../hooks/index.js";
import { defaultLimits, type Limits } from "../../limits.js";
import type { Store } from "../store/index.js";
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
  if (limit === "memoryMiB") return [16, 2048];
  if (limit === "callFuel" || limit === "loadFuel") return [1, MAX_FUEL];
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
