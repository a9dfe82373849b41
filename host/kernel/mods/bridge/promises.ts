import type { Fault } from "../../../../sandbox/fault.js";
import { Promised } from "../../../../sandbox/mailbox.js";
import { faultOfDescribed } from "./described.js";
import type { Run } from "../running/run.js";
import type { Services } from "../running/services.js";
import { notRunning } from "../running/supervisor.js";

const FUEL_PER_PROMISE = 2_000;

/** How a call to a mod ended. A fault with `blame` has yet to be reported. */
export interface Ending {
  value?: unknown;
  fault?: Fault;
  blame?: boolean;
}

interface Awaited {
  made: boolean;
  end(ending: Ending): void;
}

/** The promises that one mod's functions have given to callers that wait. Each ends, whatever the mod does. */
export class Promises {
  private readonly awaited = new Map<unknown, Awaited>();
  private lastTicket = 0;

  constructor(
    private readonly run: Run,
    private readonly services: Pick<Services, "answers" | "limits" | "clock">,
  ) {}

  /** Makes a call under a new ticket. `done` runs once: before this returns, unless the mod's promise is still open. */
  follow(call: (ticket: number) => Ending, done: (ending: Ending) => void): void {
    const { answers, limits, clock } = this.services;
    const ticket = ++this.lastTicket;
    const cleanUps: (() => void)[] = [];
    const end = (ending: Ending): void => {
      if (!this.awaited.delete(ticket)) return;
      for (const cleanUp of cleanUps) cleanUp();
      done(ending);
    };
    const awaited = { made: false, end };
    this.awaited.set(ticket, awaited);
    const result = call(ticket);
    if (result.fault || !awaited.made) end(result);
    if (!this.awaited.has(ticket)) return;
    const late = {
      code: "no-answer",
      message: `The mod did not answer within ${limits.answerMs} ms (answerMs).`,
    };
    cleanUps.push(answers.at(clock.timeMs + limits.answerMs, () => end({ fault: late, blame: true })));
    cleanUps.push(this.run.own(() => end(notRunning())));
  }

  /** Takes the guest's news of a promise. */
  hear(news: unknown): void {
    const [ticket, state, value] = Array.isArray(news) ? (news as unknown[]) : [];
    const awaited = this.awaited.get(ticket);
    this.run.charge(FUEL_PER_PROMISE);
    if (!awaited) return;
    if (state === Promised.Made) awaited.made = true;
    else if (state === Promised.Kept) awaited.end({ value });
    else awaited.end({ fault: faultOfDescribed(value, (file) => this.run.files.has(file)), blame: true });
  }
}
