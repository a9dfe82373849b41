import * as z from "zod";
import { type Capability, defineCapability, defineFunction } from "../../../../sandbox/capability.js";
import type { HostEvents } from "../host.js";
import type { Run } from "../running/run.js";
import type { Services } from "../running/services.js";

export function writeLog(
  { limits, events }: Services,
  run: Run,
  level: HostEvents["log"]["level"],
  line: string,
): void {
  const count = ++run.account.logLines;
  if (count <= limits.logsPerTick) {
    const text = line.length > limits.logChars ? `${line.slice(0, limits.logChars)}…` : line;
    events.emit("log", { mod: run.id, level, text });
  } else if (count === limits.logsPerTick + 1) {
    const message = `The mod wrote more than ${limits.logsPerTick} lines in one tick (logsPerTick). The rest were dropped.`;
    run.report({ code: "log-flood", message });
  }
}

/** What the guest's `console` writes to. */
export function consoleCapability(services: Services): Capability {
  return defineCapability({
    name: "console",
    description: "Write to the log",
    permission: false,
    functions: {
      write: defineFunction({
        description: "Writes one line.",
        args: [z.enum(["debug", "info", "warn", "error"]), z.string()],
        fuel: 1_000,
        handler: (mod, level, line) => writeLog(services, mod as Run, level, line),
      }),
    },
  });
}
