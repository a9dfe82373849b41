import type * as z from "zod";
import { carriesBytes, markArrays } from "../../../../sandbox/declared-arrays.js";
import type { Fault, Place } from "../../../../sandbox/fault.js";
import type { Result } from "../../../../sandbox/interpreter.js";
import { Mode } from "../../../../sandbox/mailbox.js";
import type { Fields, RecordShape } from "../../../../sandbox/record.js";
import type { Callback, CallbackShape, Outcome } from "../../../../sandbox/schemas.js";
import type { ModHandler } from "../../hooks/chain.js";
import { describeIssues } from "../../text/index.js";
import type { Ending, Promises } from "./promises.js";
import type { Run } from "../running/run.js";
import { type CallSite, notRunning, type Supervisor } from "../running/supervisor.js";

/** A function that a mod has passed to the host. */
export class ModCallback implements Callback<readonly unknown[], unknown>, ModHandler, CallSite {
  /** What it must return; without this its result is ignored. */
  returns: z.ZodType | undefined;
  /** Its parameters, if one has a typed array. */
  private withBytes: readonly z.ZodType[] | undefined;
  private released = false;

  constructor(
    readonly mod: Run,
    private readonly id: number,
    public label: string,
    readonly origin: Place,
    private readonly supervisor: Supervisor,
    private readonly promises: Promises,
    private readonly onRelease: () => void,
  ) {}

  declare({ args, returns }: CallbackShape): this {
    this.returns = returns;
    if (args.some(carriesBytes)) this.withBytes = args;
    return this;
  }

  call(...args: readonly unknown[]): Outcome<unknown> {
    return this.callWith(args, false);
  }

  callWith(args: readonly unknown[], excused: boolean): Outcome<unknown> {
    const { withBytes } = this;
    const payload = withBytes ? args.map((value, i) => markArrays(withBytes[i], value)) : args;
    return this.outcomeOf(
      this.send(this.returns ? Mode.Ask : Mode.Run, undefined, payload, excused),
      excused,
    );
  }

  /** See `Kernel.ask`. */
  ask(args: readonly unknown[], excused: boolean): Outcome<unknown> | Promise<Outcome<unknown>> {
    let outcome: Outcome<unknown> | undefined;
    let resolve: ((outcome: Outcome<unknown>) => void) | undefined;
    this.promises.follow(
      (ticket) => this.send(Mode.Await, undefined, [ticket, ...args], excused),
      (ending) => {
        if (ending.blame) ending.fault = this.supervisor.blame(this.mod, ending.fault!, this, excused);
        outcome = this.outcomeOf(ending, excused);
        resolve?.(outcome);
      },
    );
    return outcome ?? new Promise((given) => (resolve = given));
  }

  private outcomeOf({ value, fault }: Ending, excused: boolean): Outcome<unknown> {
    if (fault) return { ok: false, reason: fault.code, message: fault.message };
    const parsed = this.returns?.safeParse(value);
    if (!parsed?.error) return { ok: true, value: parsed?.data };
    const message = `The function given to ${this.label} returned something else than it must. ${describeIssues(parsed.error.issues, value)}`;
    this.blame({ code: "bad-result", message }, excused);
    return { ok: false, reason: "bad-result", message };
  }

  send(
    mode: Mode,
    shape: RecordShape | undefined,
    payload: Fields | readonly unknown[],
    excused: boolean,
  ): Result {
    if (this.released) return notRunning();
    return this.supervisor.call(
      this.mod,
      { target: this.id, mode, shape, payload, returns: this.returns },
      this,
      excused,
    );
  }

  blame(fault: Fault, excused: boolean): void {
    this.supervisor.blame(this.mod, fault, this, excused);
  }

  release(): void {
    if (this.released) return;
    this.released = true;
    this.mod.sandbox?.release(this.id);
    this.onRelease();
  }
}
