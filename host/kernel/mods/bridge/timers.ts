import * as z from "zod";
import {
  type Capability,
  defineCapability,
  defineFunction,
  type Dispose,
} from "../../../../sandbox/capability.js";
import { type Callback, callback } from "../../../../sandbox/schemas.js";
import type { Run } from "../running/run.js";
import type { Services } from "../running/services.js";

interface Timer {
  run: Run;
  fire: Callback<[], void>;
  dueMs: number;
  /** Absent for one that fires once. */
  everyMs: number | undefined;
  end: Dispose;
}

/** The guest's `setTimeout` and `setInterval`, on game time. A timer fires at most once a tick. */
export class Timers {
  private readonly pending = new Set<Timer>();
  private nextDueMs = Infinity;

  constructor(private readonly services: Services) {}

  capability(): Capability {
    const { limits, clock } = this.services;
    return defineCapability({
      name: "timers",
      description: "Set timers",
      permission: false,
      functions: {
        start: defineFunction({
          description: "Calls a function after a delay.",
          args: [callback([]), z.number().describe("delayMs"), z.boolean()],
          fuel: 1_000,
          registers: { what: "timers", max: limits.timersPerMod },
          handler: (mod, fire, delayMs, repeats) => {
            const waitMs = Math.max(delayMs, 0);
            const end = mod.own(() => this.pending.delete(timer));
            const timer = {
              run: mod as Run,
              fire,
              dueMs: clock.timeMs + waitMs,
              everyMs: repeats ? waitMs : undefined,
              end,
            };
            this.pending.add(timer);
            this.nextDueMs = Math.min(this.nextDueMs, timer.dueMs);
            return end;
          },
        }),
      },
    });
  }

  /** A timer whose mod has no fuel left waits for the next tick. */
  fireDue(): void {
    const { clock, supervisor } = this.services;
    if (clock.timeMs < this.nextDueMs) return;
    const due = [...this.pending]
      .filter(({ dueMs }) => dueMs <= clock.timeMs)
      .sort((a, b) => a.dueMs - b.dueMs);
    for (const timer of due) {
      if (!this.pending.has(timer) || !supervisor.hasFuel(timer.run)) continue;
      timer.fire.call();
      if (timer.everyMs === undefined) timer.end();
      else timer.dueMs = Math.max(timer.dueMs + timer.everyMs, clock.timeMs);
    }
    this.nextDueMs = Infinity;
    for (const { dueMs } of this.pending) this.nextDueMs = Math.min(this.nextDueMs, dueMs);
  }
}
