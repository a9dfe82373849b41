import type { Dispose } from "../../../../sandbox/capability.js";
import { Mode, Service } from "../../../../sandbox/mailbox.js";
import type { Run } from "./run.js";
import type { Supervisor } from "./supervisor.js";

interface Answer {
  run: Run;
  label: string;
  /** The arguments of the guest's `settle`, once the work is done. */
  payload?: unknown[];
  end: Dispose;
}

/** Work in the background, and the answers that mods await. These arrive only at a tick, in the order asked. */
export class Answers {
  private readonly awaited = new Set<Answer>();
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
  expect(run: Run, label: string, work: Promise<unknown[]>, giveBack: Dispose): void {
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
    void this.track(done);
  }

  /** An answer for a mod with no fuel left waits for the next tick. */
  deliver(): void {
    if (this.awaited.size === 0) return;
    for (const { run, label, payload, end } of [...this.awaited]) {
      if (!payload || !this.supervisor.hasFuel(run)) continue;
      end();
      const invocation = { target: Service.Settle, mode: Mode.Run, shape: undefined, payload };
      this.supervisor.call(run, invocation, { label, origin: {} }, false);
    }
  }
}
