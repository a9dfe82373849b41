import type { Fault } from "../../../sandbox/fault.js";
import type { Invocation, Sandbox } from "../../../sandbox/instance.js";
import type { Result } from "../../../sandbox/interpreter.js";
import type { SandboxOptions } from "../../../sandbox/options.js";
import { carriesBytes } from "../../../sandbox/declared-arrays.js";
import { FieldType, Mode, WRITABLE } from "../../../sandbox/mailbox.js";
import type { Fields, RecordShape } from "../../../sandbox/record.js";
import { arrayTypeOf, type TypedArray } from "../../../sandbox/typed-arrays.js";
import { ModyardError } from "../../errors.js";
import type { BaseHost, HostEvents } from "../../kernel/mods/index.js";
import { CONSOLE, digestOfArrays, outputText } from "./outputs.js";
import { Mark, TapeWriter } from "./tape.js";

const KINDS = ["number", "boolean", "string"];

function isFlat({ keys, types }: RecordShape, record: Fields): boolean {
  if (!types) return false;
  for (let i = 0; i < keys.length; i++) {
    const [type, value] = [types[i]!, record[keys[i]!]];
    if (
      type < FieldType.Column
        ? typeof value !== KINDS[type]
        : arrayTypeOf(value) !== (type % WRITABLE) - FieldType.Column
    )
      return false;
  }
  return true;
}

/** Writes down all that crosses into one sandbox, and enough of what comes out to tell when a replay differs. */
export class Recorder {
  tape = new TapeWriter();
  isFull = false;
  private sandbox!: Sandbox;
  private takeDigest!: () => number;
  private readonly shapes = new Map<RecordShape, number>();
  /** What the mod's calls that are being served are calling, the innermost last. */
  private readonly serving: number[] = [];
  private depth = 0;
  private period = NaN;
  /** The meter and the overdraft when the host last got control. */
  private fuel = 0;
  private overdraft = 0;

  constructor(
    private readonly host: BaseHost,
    private readonly options: SandboxOptions,
    private readonly onFull: () => void,
  ) {}

  readonly serve: SandboxOptions["serve"] = (target, text) => {
    const { tape } = this;
    if (this.isFull) return this.options.serve(target, text);
    tape.number(Mark.Call);
    tape.number(target);
    tape.number(this.takeDigest());
    tape.text(text);
    this.serving.push(target);
    this.readMeter();
    try {
      const value = this.options.serve(target, text);
      this.endServing(Mark.Reply, value);
      return value;
    } catch (error) {
      this.endServing(
        Mark.Refusal,
        error instanceof ModyardError ? [error.code, error.message] : ["host-error", ""],
      );
      throw error;
    }
  };

  /** Stands in front of the sandbox's methods, so that one which is not recorded pays nothing. */
  attach(sandbox: Sandbox): Sandbox {
    const [load, run, release] = [
      sandbox.load.bind(sandbox),
      sandbox.run.bind(sandbox),
      sandbox.release.bind(sandbox),
    ];
    this.sandbox = sandbox;
    this.takeDigest = digestOfArrays(sandbox);
    sandbox.load = (file, evaluate, fuel) => {
      if (!this.begin(Mark.Load, fuel)) return load(file, evaluate, fuel);
      this.tape.number(+evaluate);
      return this.end(load(file, evaluate, fuel), undefined);
    };
    sandbox.run = (fuel, work) => {
      if (typeof work === "function" || this.isFull) return run(fuel, work);
      const shape = work.shape ? this.numberOf(work.shape) : 0;
      this.begin(Mark.Run, fuel);
      this.invocation(work, shape);
      return this.end(run(fuel, work), work.mode === Mode.Edit ? work.shape : undefined);
    };
    sandbox.release = (id) => {
      if (this.note(Mark.Release)) this.tape.number(id);
      this.settle();
      release(id);
    };
    return sandbox;
  }

  /** Stops, and lets go of the tape. */
  discard(): void {
    this.isFull = true;
    this.tape = new TapeWriter();
  }

  /** A line that the host has shown. It is the mod's own call's, or one of its jobs'. */
  log({ level, text }: HostEvents["log"]): void {
    if (this.serving.at(-1) === CONSOLE) return void this.note(Mark.Shown);
    if (this.note(Mark.Log)) this.tape.value([level, text]);
    this.settle();
  }

  fault(fault: Fault): void {
    if (this.note(Mark.Fault)) this.tape.value(fault);
    this.settle();
  }

  /** `fuel` is all that the mod has been billed for. Calls after this, to its unload hook, do not add to it. */
  status(isRunning: boolean, fuel: number, isLast: boolean): void {
    if (this.depth > 0 || !this.note(Mark.Status)) return;
    for (const value of [+isRunning, fuel, +isLast]) this.tape.number(value);
    this.settle();
  }

  private note(mark: Mark): boolean {
    if (this.isFull) return false;
    const { tape, options } = this;
    const period = options.period!();
    if (period !== this.period) {
      tape.number(Mark.Clock);
      tape.number((this.period = period));
      tape.number(this.host.ticks);
      tape.number(options.nowMs());
    }
    tape.number(mark);
    return true;
  }

  private begin(mark: Mark, fuel: number | undefined): boolean {
    if (this.isFull) return false;
    if (this.depth++ > 0) this.charges();
    this.note(mark);
    this.tape.number(fuel ?? NaN);
    return true;
  }

  private numberOf(shape: RecordShape): number {
    let number = this.shapes.get(shape);
    if (number) return number;
    this.shapes.set(shape, (number = this.shapes.size + 1));
    this.note(Mark.Shape);
    this.tape.value({ keys: shape.keys, types: shape.types, hasBytes: shape.hasBytes });
    return number;
  }

  private invocation({ target, mode, shape, payload, returns }: Invocation, number: number): void {
    const { tape } = this;
    const flat = shape && isFlat(shape, payload as Fields);
    tape.number(target);
    tape.number(mode + (returns && carriesBytes(returns) ? 4 : 0) + (flat ? 8 : 0) + number * 16);
    if (!flat) return tape.value(shape ? shape.pick(payload as Fields) : payload);
    for (let i = 0; i < shape.keys.length; i++) {
      const [type, value] = [shape.types![i]!, (payload as Fields)[shape.keys[i]!]];
      if (type < FieldType.Word) tape.number(+(value as number));
      else if (type === FieldType.Word) tape.text(value as string);
      else tape.array(value as TypedArray);
    }
  }

  private end(result: Result, edited: RecordShape | undefined): Result {
    const { tape } = this;
    const { fault, value } = result;
    // An event that came back in the mailbox has the strings that it went in with.
    const flat = edited?.types && value && result.chars === 0 && !fault;
    tape.number(Mark.End);
    tape.number(result.fuelUsed);
    tape.number(this.takeDigest());
    tape.number(+result.stopped + (fault ? 2 : flat ? 4 : value === undefined ? 0 : 6));
    if (fault) tape.text(`${fault.code}: ${fault.message}`);
    else if (!flat && value !== undefined) tape.text(outputText(value));
    for (let i = 0; flat && i < edited.keys.length; i++)
      if (edited.types![i]! < FieldType.Word) tape.number(+((value as Fields)[edited.keys[i]!] as number));
    if (--this.depth > 0) this.readMeter();
    this.settle();
    return result;
  }

  private endServing(mark: Mark, value: unknown): void {
    this.serving.pop();
    this.charges();
    this.tape.number(mark);
    this.tape.value(value);
  }

  private readMeter(): void {
    const { billing } = this.sandbox;
    this.fuel = billing.fuelLeft();
    this.overdraft = billing.overdraft;
  }

  private charges(): void {
    const { billing } = this.sandbox;
    this.tape.number(Mark.Charge);
    this.tape.number(this.fuel - billing.fuelLeft());
    this.tape.number(billing.overdraft - this.overdraft);
  }

  private settle(): void {
    if (this.depth > 0 || this.isFull) return;
    if (this.tape.bytes <= this.host.limits.recordingBytes) return this.tape.settle();
    this.isFull = true;
    this.onFull();
  }
}
