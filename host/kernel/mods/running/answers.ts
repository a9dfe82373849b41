import type { Dispose } from "../../../../sandbox/capability.js";
import type { Invocation } from "../../../../sandbox/instance.js";
import type { Result } from "../../../../sandbox/interpreter.js";
import { Mode, Service } from "../../../../sandbox/mailbox.js";
import type { Run } from "./run.js";
import type { Supervisor } from "./supervisor.js";

/** Is asked at each tick until it gives the arguments of the guest's `settle`. It may `send` parts of them ahead. */
type Courier = (period: number, send: (payload: unknown[], fuel: number) => Result) => unknown[] | undefined;

export type HandOver = (run: Run, ticket: number, value: unknown) => Courier;

export const settling = (payload: unknown[]): Invocation => ({
  target: Service.Settle,
  mode: Mode.Run,
  shape: undefined,
  payload,
});

interface Answer {
  run: Run;
  label: string;
  /** The arguments of the guest's `settle`, once the work is done. */
  payload?: unknown[] | Courier;
  end: Dispose;
}

/** Work in the background, and the answers that mods await. These arrive only at a tick, in the order asked. */
export class Answers {
  private readonly awaited = new Set<Answer>();
  private readonly deadlines = new Set<{ timeMs: number; task(): void }>();
  private readonly underWay = new Set<Promise<unknown>>();

  constructor(private readonly supervisor: Supervisor) {}

  track<Value>(work: Promise<Value>): Promise<Value> {
    const forget = (): boolean => this.underWay.delete(settled);
    const settled: Promise<unknown> = work.then(forget, forget);
    this.underWay.add(settled);
    return work;
  }

  async idle(): Promise<void> {
    while (this.underWay.size > 0) await Promise.all(this.underWay);
  }

  /** `work` must not reject. A mod that has stopped no longer keeps the host from being idle. */
  expect(
    run: Run,
    label: string,
    work: Promise<unknown[] | Courier>,
    giveBack: Dispose,
    needsTicks = false,
  ): void {
    const answer: Answer = { run, label, end: giveBack };
    this.awaited.add(answer);
    const done = new Promise<void>((resolve) => {
      answer.end = run.own(() => {
        this.awaited.delete(answer);
        giveBack();
        resolve();
      });
      void work.then((payload) => {
        answer.payload = payload;
        resolve();
      });
    });
    if (!needsTicks) void this.track(done);
  }

  /** Runs `task` at the first tick from this game time on. No time may be before one that was given earlier. */
  at(timeMs: number, task: () => void): Dispose {
    const deadline = { timeMs, task };
    this.deadlines.add(deadline);
    return () => void this.deadlines.delete(deadline);
  }

  /** An answer for a mod with no fuel left waits for the next tick. */
  deliver(timeMs: number): void {
    if (this.deadlines.size > 0) this.expire(timeMs);
    if (this.awaited.size === 0) return;
    const { supervisor } = this;
    for (const { run, label, payload, end } of [...this.awaited]) {
      if (!payload || !supervisor.hasFuel(run)) continue;
      const site = { label, origin: {} };
      const last = Array.isArray(payload)
        ? payload
        : payload(supervisor.period, (part, fuel) => supervisor.callOnHost(run, fuel, settling(part), site));
      if (!last) continue;
      end();
      supervisor.call(run, settling(last), site, false);
    }
  }

  private expire(timeMs: number): void {
    for (const deadline of this.deadlines) {
      if (deadline.timeMs > timeMs) return;
      this.deadlines.delete(deadline);
      deadline.task();
    }
  }
}
