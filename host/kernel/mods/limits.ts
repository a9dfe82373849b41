import type { LimitTable } from "../../../sandbox/limits.js";

export const modsLimits = {
  callFuel: [1_000_000, "Fuel for one call into a mod, with the promise jobs and host calls that it causes."],
  tickFuel: [1_000_000, "Fuel that a mod receives each tick."],
  bankFuel: [250_000, "Unused fuel that a mod may carry into the next tick."],
  causedFuel: [1_000_000, "Fuel for all that one mod causes other mods to do in one tick."],
  loadFuel: [
    50_000_000,
    "Fuel for starting a mod. Compiling it has as much again, and up to four times that if its scripts are large.",
  ],
  nestedCalls: [8, "Depth of hooks fired from hooks, and of calls between mods."],
  faultsBeforeStop: [5, "Ticks with a fault, within `faultWindowTicks`, that stop a mod."],
  faultWindowTicks: [200, "How long a fault counts against a mod."],
  restartDelayMs: [
    1_000,
    "Game time before a failed mod is restarted, where `restarts` allows; it doubles each time.",
  ],
  hooksPerMod: [64, "Hooks that one mod defines."],
  handlersPerMod: [256, "Hook handlers of one mod."],
  timersPerMod: [1_000, "Pending timers of one mod."],
  pendingCallsPerMod: [64, "Asynchronous calls of one mod that await their answer."],
  answerMs: [60_000, "Game time that a caller waits for a mod's async export or command."],
  logsPerTick: [500, "Console lines of one mod in one tick."],
  logChars: [8_192, "Length of a console line; the rest is cut."],
  filesPerMod: [2_000, "Files in a mod."],
  modBytes: [33_554_432, "Size of all of a mod's files, unpacked."],
  manifestBytes: [262_144, "Size of mod.json."],
} as const satisfies LimitTable;
