import type { Fault, Place } from "../../../../sandbox/fault.js";
import type { Invocation } from "../../../../sandbox/instance.js";
import { emptyResult, type Result } from "../../../../sandbox/interpreter.js";
import type { Limits } from "../../../limits.js";
import type { Profile } from "./profile.js";
import type { Run } from "./run.js";

/** What is being called, for profiles and for failures that have no place of their own. */
export interface CallSite {
  label: string;
  origin: Place;
}

const NOT_RUNNING: Fault = { code: "not-running", message: "The mod is not running." };

const LONG_WORK = "Long work belongs in a job (jobs.run), and heavy arithmetic in WebAssembly.";
const LONG_START =
  "Compiling and starting a mod each have a budget (loadFuel). Import less, or move the work to a job (jobs.run).";

/** What it costs the host to enter another mod, beside what that mod then does. */
const CAUSED_CALL_FUEL = 300;

export const notRunning = (): Result => emptyResult(NOT_RUNNING);

/** Decides what each call into a mod may spend, who pays for it, and what a failure leads to. */
export class Supervisor {
  /** See `Account`. */
  period = 0;
  ticking = false;
  /** The mods whose code is running, the outermost first. */
  readonly stack: Run[] = [];
  private excused = false;
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly limits: Limits,
    readonly profile: Profile | undefined,
  ) {}

  /** Runs `task` as soon as no mod's code is running. */
  whenQuiet(task: () => void): void {
    if (this.stack.length === 0) task();
    else this.deferred.push(task);
  }

  /** Whether a call of the mod's own would be let in now. */
  hasFuel(run: Run): boolean {
    run.account.open(this.period);
    return run.account.balance > 0;
  }

  /** `excused` says that another mod or a player chose the arguments. */
  call(run: Run, invocation: Invocation, site: CallSite, excused: boolean): Result {
    const { stack } = this;
    const caller = stack[stack.length - 1];
    if (!run.alive) return notRunning();
    if (!caller && !this.ticking && !run.starting) this.period++;
    if (caller && stack.length >= this.limits.nestedCalls) return this.tooDeep(caller, site);
    excused ||= this.setOffByAnother(run);
    let result: Result;
    if (caller === run) {
      result = this.enter(run, undefined, invocation, site, excused);
    } else if (excused) {
      const { account } = stack[0] ?? run;
      if (!(stack[0] ?? run).starting) account.open(this.period);
      const budget = account.lend();
      if (budget === 0) return this.busy(stack[0] ?? run, site);
      result = this.enter(run, budget, invocation, site, excused);
      account.caused += budget - result.fuelUsed - CAUSED_CALL_FUEL;
    } else {
      const { account } = run;
      if (!run.starting) account.open(this.period);
      const budget = account.budget();
      if (budget === 0) return this.overBudget(run, site);
      result = this.enter(run, budget, invocation, site, false);
      account.balance -= result.fuelUsed;
    }
    this.conclude(run, result, site, excused || result.blameless);
    return result;
  }

  /** A call that the mod neither pays for nor is stopped for. The caller must bound such fuel. */
  callOnHost(run: Run, fuel: number, invocation: Invocation, site: CallSite): Result {
    if (!run.alive) return notRunning();
    const result = this.enter(run, fuel, invocation, site, true);
    this.conclude(run, result, site, true);
    return result;
  }

  /** Compiles the mod's script, or with `evaluate` runs it, from its loading budget. */
  load(run: Run, file: string, evaluate: boolean): void {
    const { sandbox, account } = run;
    if (!run.alive || !sandbox) return;
    const end = this.profile?.begin(run, "(load)");
    this.stack.push(run);
    const result = sandbox.load(file, evaluate, account.budget());
    this.stack.pop();
    end?.(result);
    account.balance -= result.fuelUsed;
    run.fuelUsed += result.fuelUsed;
    this.conclude(run, result, { label: "(load)", origin: { file } }, false);
  }

  /** Reports a failure, and stops the mod if it is starting, has lost its instance, or keeps failing. */
  blame(run: Run, fault: Fault, site: CallSite, excused: boolean): Fault {
    excused ||= this.setOffByAnother(run);
    // A job's failure, which the mod has not caught, names the job's own limit.
    if (fault.code === "out-of-fuel" && !/\(job\w*Fuel\)/.test(fault.message))
      fault = { ...fault, message: `${fault.message} ${run.starting ? LONG_START : LONG_WORK}` };
    const placed = run.place(fault.file === undefined ? { ...fault, ...site.origin } : fault);
    if (run.sandbox?.crash || (!excused && run.starting)) run.stop(placed);
    else if (excused || !run.account.strike(this.period)) run.report(placed);
    else {
      const verdict = `The mod failed ${this.limits.faultsBeforeStop} times in a short while, so it is stopped.`;
      run.stop({ ...placed, message: `${placed.message.replace(/([^.?!])$/, "$1.")} ${verdict}` });
    }
    return placed;
  }

  /** Whether a call into `run` now would be another mod's doing, or a player's. */
  private setOffByAnother(run: Run): boolean {
    return this.excused || (this.stack.length > 0 && this.stack[this.stack.length - 1] !== run);
  }

  private enter(
    run: Run,
    fuel: number | undefined,
    invocation: Invocation,
    site: CallSite,
    excused: boolean,
  ): Result {
    const outer = this.excused;
    const end = this.profile?.begin(run, site.label);
    this.excused = excused;
    this.stack.push(run);
    try {
      const result = run.sandbox!.run(fuel, invocation);
      run.fuelUsed += result.fuelUsed;
      end?.(result);
      return result;
    } finally {
      this.stack.pop();
      this.excused = outer;
    }
  }

  private conclude(run: Run, result: Result, site: CallSite, excused: boolean): void {
    if (result.fault) result.fault = this.blame(run, result.fault, site, excused);
    while (this.deferred.length > 0 && this.stack.length === 0) this.deferred.shift()!();
  }

  private tooDeep(caller: Run, { label }: CallSite): Result {
    const message = `Calls are nested ${this.limits.nestedCalls} deep (nestedCalls), so one to "${label}" was skipped.`;
    return this.refuse(caller, { code: "too-deep", message });
  }

  private busy(payer: Run, { label }: CallSite): Result {
    const message = `The calls set off through "${payer.id}" have used their fuel for this tick (causedFuel), so one to "${label}" was skipped.`;
    return this.refuse(payer, { code: "busy", message });
  }

  /** Only the first refusal of a period is reported. */
  private refuse(cause: Run, fault: Fault): Result {
    (this.stack.at(-1) ?? cause).charge(CAUSED_CALL_FUEL);
    if (!cause.account.skipped) cause.report(fault);
    cause.account.skipped = true;
    return emptyResult(fault);
  }

  private overBudget(run: Run, site: CallSite): Result {
    const message = `The mod has used its fuel for this tick (tickFuel), so "${site.label}" was skipped.`;
    const fault = { code: "tick-budget", message };
    if (!run.account.skipped) this.blame(run, fault, site, false);
    run.account.skipped = true;
    return emptyResult(fault);
  }
}
