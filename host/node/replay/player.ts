import { setImmediate } from "node:timers/promises";
import * as z from "zod";
import { decode } from "../../../sandbox/codec.js";
import type { Fault } from "../../../sandbox/fault.js";
import type { Sandbox } from "../../../sandbox/instance.js";
import type { Result } from "../../../sandbox/interpreter.js";
import type { SandboxOptions } from "../../../sandbox/options.js";
import { type ApiOutline, Mode, Service } from "../../../sandbox/mailbox.js";
import type { RecordShape } from "../../../sandbox/record.js";
import { ModyardError } from "../../errors.js";
import type { Recording } from "../../features/recordings/file.js";
import { CONSOLE, digestOfArrays } from "../../features/recordings/outputs.js";
import { damaged, Mark, TapeReader } from "../../features/recordings/tape.js";
import type { Placer } from "../../kernel/mods/running/placing.js";
import { endingOf, readEnding, readInvocation, readShape } from "./events.js";
import type { Replayed } from "./outcome.js";
import { brief, withoutPlaces, Wording } from "./wording.js";

const lineSchema = z.tuple([z.enum(["debug", "info", "warn", "error"]), z.string()]);
const faultSchema = z.object({
  code: z.string(),
  message: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
  column: z.number().optional(),
  stack: z.string().optional(),
});
const MOST_NESTED = 64;
const MOST_LINES = 1_000_000;
const EVENTS_PER_TURN = 500;

/** The mod that is played, which need not be the one that was recorded. */
export interface Cast {
  id: string;
  version: string;
  main: string;
  /** A changed version uses other fuel, and that is no divergence. */
  isOriginal: boolean;
  logChars: number;
  place: Placer;
}

/** Stands in for the game: it calls the mod as the recording says, and answers its calls from there. */
export class Player {
  readonly outcome: Replayed;
  nowMs: number;
  period = 0;
  private readonly tape: TapeReader;
  private readonly wording: Wording;
  private readonly status: Replayed["mods"][number];
  private readonly shapes: RecordShape[] = [];
  /** The mod's functions that are being called, the innermost last. */
  private readonly calling: (number | undefined)[] = [];
  private sandbox!: Sandbox;
  private takeDigest!: () => number;
  /** Set once the recording has no answer for the mod, or makes no sense. */
  private isLost = false;
  private damage: unknown;
  private isCounting = true;
  private recordedFuel = 0;
  private otherFuel = 0;

  constructor(
    recording: Recording,
    private readonly cast: Cast,
  ) {
    this.tape = new TapeReader(recording.streams);
    this.wording = new Wording(recording.api as ApiOutline);
    this.nowMs = recording.startDateMs;
    this.status = { id: cast.id, version: cast.version, state: "running", fuel: 0 };
    this.outcome = {
      mods: [this.status],
      logs: [],
      faults: [],
      ticks: 0,
      diverged: false,
      complete: recording.whole,
    };
  }

  async play(sandbox: Sandbox): Promise<Replayed> {
    this.sandbox = sandbox;
    this.takeDigest = digestOfArrays(sandbox);
    for (let count = 1; this.tape.peek() !== undefined && !this.isLost; count++) {
      const settling = this.next();
      if (settling) await settling;
      if (count % EVENTS_PER_TURN === 0) await setImmediate();
      if (sandbox.crash && this.outcome.diverged) this.isLost = true;
    }
    if (this.damage) throw this.damage;
    if (sandbox.crash) this.status.state = "stopped";
    this.status.fuel += this.otherFuel;
    this.outcome.complete &&= this.tape.peek() === undefined;
    return this.outcome;
  }

  /** A ModyardError would reach the mod, so damage is kept for `play` to throw. */
  readonly serve: SandboxOptions["serve"] = (target, text) => {
    let reply: () => unknown;
    try {
      reply = this.answer(target, text);
    } catch (error) {
      [this.damage, this.isLost] = [error, true];
      throw new ModyardError("not-running", "The recording has ended.");
    }
    return reply();
  };

  /** Plays one event that is not part of the mod's own call. Background work can be awaited only outside all calls. */
  private next(): Promise<void> | void {
    const { tape, sandbox } = this;
    const mark: Mark = tape.number();
    if (mark === Mark.Clock)
      [this.period, this.outcome.ticks, this.nowMs] = [tape.number(), tape.number(), tape.number()];
    else if (mark === Mark.Shape) this.shapes.push(readShape(tape));
    else if (mark === Mark.Release) sandbox.release(tape.number());
    else if (mark === Mark.Log) this.log(tape.value());
    else if (mark === Mark.Fault) this.hostFault(faultSchema.safeParse(tape.value()).data ?? damaged());
    else if (mark === Mark.Status) this.takeStatus(tape.number() !== 0, tape.number(), tape.number() !== 0);
    else if (mark === Mark.Load || mark === Mark.Run) return this.enter(mark, tape.number());
    else damaged();
  }

  private enter(mark: Mark, budget: number): Promise<void> | void {
    const { tape, sandbox, calling } = this;
    if (budget > 1e9 || calling.length > MOST_NESTED || (calling.length === 0 && Number.isNaN(budget)))
      damaged();
    if (mark === Mark.Load) {
      const evaluate = tape.number() !== 0;
      return this.call(undefined, undefined, () => sandbox.load(this.cast.main, evaluate, budget));
    }
    const work = readInvocation(tape, this.shapes);
    const run = (payload = work.payload): void =>
      this.call(work.target, work.mode === Mode.Edit ? work.shape : undefined, () =>
        sandbox.run(Number.isNaN(budget) ? undefined : budget, { ...work, payload }),
      );
    // The sandbox's own work, such as compiling, has tickets below 0, and is done again.
    const isOwn =
      work.target === Service.Settle && (work.payload as number[])[0]! < 0 && calling.length === 0;
    if (!isOwn) return run();
    const own = sandbox.background.shift();
    return own ? own.then(run) : this.lose("did not compile the WebAssembly that it did in the recording");
  }

  private call(id: number | undefined, edited: RecordShape | undefined, work: () => Result): void {
    const { tape, cast } = this;
    this.calling.push(id);
    const result = work();
    const ours = endingOf(result, edited, this.takeDigest());
    // A failure says more than the calls that it kept from being made.
    while (!this.isLost && tape.peek() === Mark.Call) this.passOver(result.fault ? ours.text : undefined);
    const theirs = this.isLost
      ? undefined
      : tape.number() === Mark.End
        ? readEnding(tape, edited)
        : damaged();
    if (theirs && ours.text !== theirs.text)
      this.diverge(`${brief(ours.text)}, where the recording ${brief(theirs.text)}`);
    else if (theirs && ours.digest !== theirs.digest)
      this.diverge("gave other numbers in a typed array than in the recording");
    else if (theirs && cast.isOriginal && ours.fuelUsed !== theirs.fuelUsed)
      this.diverge(`used ${ours.fuelUsed} fuel, where the recording used ${theirs.fuelUsed}`);
    if (this.isCounting) this.status.fuel += ours.fuelUsed;
    if (this.isCounting) this.recordedFuel += theirs?.fuelUsed ?? 0;
    const isAnswerless = this.isLost && result.fault?.code === "not-running";
    if (result.fault && this.outcome.diverged && !isAnswerless) {
      const { file, line } = this.wording.callback(id);
      this.fail(cast.place({ ...(file && { file, line }), ...result.fault }));
      if (id === undefined) [this.status.state, this.isLost] = ["stopped", true];
    }
    this.calling.pop();
  }

  private answer(target: number, text: string): () => unknown {
    const { tape, wording } = this;
    const digest = this.takeDigest();
    this.sandbox.carrier.clear();
    wording.learn(target, text);
    const ours = wording.call.bind(wording, target, text);
    while (!this.isLost && target !== CONSOLE && tape.peek() === Mark.Call && tape.peek(1) === CONSOLE)
      this.passOver();
    const isNext = !this.isLost && tape.peek() === Mark.Call && tape.peek(1) === target;
    if (!isNext && target === CONSOLE) {
      this.diverge(`called ${ours()}, which it did not in the recording`);
      return () => this.log(decode(text, 2));
    }
    if (isNext) {
      const [, , recordedDigest, recorded] = [tape.number(), tape.number(), tape.number(), tape.text()];
      if (text !== recorded && withoutPlaces(text) !== withoutPlaces(recorded))
        this.diverge(`called ${ours()}, where the recording has ${wording.call(target, recorded)}`);
      else if (digest !== recordedDigest)
        this.diverge(`called ${ours()} with other numbers in a typed array than in the recording`);
      return this.replyTo(text);
    }
    this.lose(`called ${ours()}, which it did not in the recording`);
    return () => {
      throw new ModyardError("not-running", "The recording has no answer to this call.");
    };
  }

  /** Plays all that the game did while it served a call. Without `text`, the mod has not made that call. */
  private replyTo(text: string | undefined): () => unknown {
    const { tape } = this;
    const { billing } = this.sandbox;
    while (!this.isLost && tape.peek() !== Mark.Reply && tape.peek() !== Mark.Refusal) {
      const mark = tape.peek();
      if (mark !== Mark.Charge && mark !== Mark.Shown) void this.next();
      else if (tape.number() === Mark.Shown) void (text !== undefined && this.log(decode(text, 2)));
      else if (text === undefined) void [tape.number(), tape.number()];
      else billing.repeat(tape.number(), tape.number());
    }
    const [mark, value] = this.isLost
      ? [Mark.Refusal, ["not-running", "The recording has ended."]]
      : [tape.number(), tape.value()];
    if (mark === Mark.Reply) return () => value;
    const [code, message] = Array.isArray(value) ? value : damaged();
    return () => {
      throw new ModyardError(String(code), String(message));
    };
  }

  /** The mod has left out the recording's next call. Only a missing log line leaves the rest of use. */
  private passOver(instead?: string): void {
    const { tape } = this;
    const [, target, , text] = [tape.number(), tape.number(), tape.number(), tape.text()];
    const missing = `did not call ${this.wording.call(target, text)}, as it did in the recording`;
    this.diverge(instead ? `${brief(instead)}, and ${missing}` : missing);
    if (target === CONSOLE) this.replyTo(undefined);
    else this.isLost = true;
  }

  private diverge(what: string): void {
    const { file, line, call } = this.wording.callback(this.calling.at(-1));
    const place = file === undefined ? {} : this.cast.place({ code: "", message: "", file, line });
    const { code, message, column, ...where } = place as Fault;
    this.outcome.diverged ||= { tick: this.outcome.ticks, call, ...where, message: `The mod ${what}.` };
  }

  private lose(what: string): void {
    this.diverge(what);
    this.isLost = true;
  }

  private log(given: unknown): void {
    const [level, line] = lineSchema.safeParse(given).data ?? [];
    const { logs, ticks } = this.outcome;
    const { id, logChars } = this.cast;
    if (!level || logs.length >= MOST_LINES) return;
    logs.push({
      mod: id,
      level,
      text:
        line!.length > logChars + 1 || (line!.length > logChars && !line!.endsWith("…"))
          ? `${line!.slice(0, logChars)}…`
          : line!,
      tick: ticks,
    });
  }

  /** While the mod does just what it did, what the host made of that still holds: its verdicts, and its own refusals. */
  private hostFault(fault: Fault): void {
    if (!this.outcome.diverged) this.fail(fault);
  }

  private fail(fault: Fault): void {
    const { faults, ticks } = this.outcome;
    this.status.fault = fault;
    if (faults.length < MOST_LINES) faults.push({ mod: this.cast.id, ...fault, tick: ticks });
  }

  /** Some of the fuel was billed for the host's work outside the mod's calls. */
  private takeStatus(isRunning: boolean, fuel: number, isLast: boolean): void {
    if (!this.outcome.diverged) this.status.state = isRunning ? "running" : "stopped";
    this.otherFuel = fuel - this.recordedFuel;
    this.isCounting = !isLast;
  }
}
