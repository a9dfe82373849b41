import { Billing } from "./billing.js";
import { Collector } from "./collector.js";
import { Diagnosis } from "./diagnosis.js";
import type { Handle } from "./engine/exports.js";
import type { Image } from "./engine/image.js";
import { EVAL, type Machine, type MachineOwner } from "./engine/machine.js";
import { restore, type Snapshot } from "./engine/snapshot.js";
import { type Fault, OUT_OF_FUEL } from "./fault.js";
import { Importer } from "./importer.js";
import { RUNTIME_FILE, Slot } from "./mailbox.js";
import type { Modules } from "./modules.js";
import type { SandboxOptions } from "./options.js";
import { Rejections } from "./rejections.js";
import { ThrowSites } from "./throw-sites.js";

export type InterpreterOptions = Pick<SandboxOptions, "limits" | "marginFuel" | "nowMs" | "period">;

export interface Result {
  value: unknown;
  /** Whether an editing callback ended its chain. */
  stopped: boolean;
  fault: Fault | undefined;
  fuelUsed: number;
  /** The length of the value as text; 0 if it came in the mailbox. */
  chars: number;
  /** Set where the fault is that the game's own value could not be copied. */
  blameless: boolean;
}

export function emptyResult(fault?: Fault): Result {
  return { value: undefined, stopped: false, fault, fuelUsed: 0, chars: 0, blameless: false };
}

/** What `load` came to in a copy of an instance, with these arguments. */
export interface Rehearsed {
  evaluate: boolean;
  fuel: number;
  result: Result;
  /** Absent after a fault, which stops the mod. */
  memory: Snapshot | undefined;
  loaded: Modules["loaded"];
}

/** An instance of the engine with its modules. It runs work on the meter, and turns what goes wrong into a fault. */
export abstract class Interpreter<
  Work = never,
  Options extends InterpreterOptions = InterpreterOptions,
> implements MachineOwner {
  /** Set once the instance is beyond use. */
  crash: Fault | undefined;
  /** The next `load` takes this over in place of doing the work. Nothing else may run before that. */
  rehearsed: Rehearsed | undefined;
  billing!: Billing;
  machine!: Machine;
  image!: Image;
  protected collector!: Collector;
  protected depth = 0;
  private importer!: Importer;
  private diagnosis!: Diagnosis;
  private rejections!: Rejections;
  private sites!: ThrowSites;

  constructor(
    readonly options: Options,
    readonly modules: Modules,
  ) {}

  abstract onCall(id: number, first: Handle): Handle;
  protected abstract invoke(work: Work, result: Result): void;
  /** The outermost call has ended. */
  protected abstract afterCalls(): void;

  attach(machine: Machine, image: Image): void {
    const { limits, marginFuel } = this.options;
    machine.meter.setMargin(marginFuel);
    this.machine = machine;
    this.image = image;
    this.billing = new Billing(machine.meter);
    this.collector = new Collector(machine, this.billing, limits, marginFuel);
    this.sites = new ThrowSites(machine, image, this.collector.mostSpare / 2);
    this.diagnosis = new Diagnosis(machine, image, this.modules, this.sites);
    this.importer = new Importer(this.modules, this.billing, this.diagnosis);
    this.rejections = new Rejections(machine, this.sites);
  }

  /** Parses a module and all that it imports, or with `evaluate` also runs them. */
  load(file: string, evaluate: boolean, fuel: number): Result {
    const result = this.takeRehearsed(evaluate, fuel) ?? this.loadHere(file, evaluate, fuel);
    // So that a snapshot is all that another thread has to hand back.
    this.collector.reset();
    return result;
  }

  private takeRehearsed(evaluate: boolean, fuel: number): Result | undefined {
    const { rehearsed } = this;
    this.rehearsed = undefined;
    if (rehearsed?.evaluate !== evaluate || rehearsed.fuel !== fuel) return undefined;
    if (rehearsed.memory && !restore(this.machine, rehearsed.memory)) return undefined;
    for (const [file, code] of rehearsed.loaded) this.modules.noteLoaded(file, code);
    return rehearsed.result;
  }

  private loadHere(file: string, evaluate: boolean, fuel: number): Result {
    const flags = evaluate ? EVAL.module : EVAL.module | EVAL.compileOnly;
    const result = this.run(fuel, () =>
      this.machine.evaluate(`import ${JSON.stringify(`./${file}`)};`, RUNTIME_FILE, flags),
    );
    if (!evaluate && result.fault?.code === "script-error") {
      result.fault = { ...result.fault, code: "syntax-error", stack: undefined };
    }
    if (result.fault) result.fault = this.modules.explainLinking(result.fault);
    return result;
  }

  /**
   * Does some work with `fuel` and then runs promise jobs; without `fuel`, it goes on the meter of the call under
   * way. `work` may also be a function that gives the handle of a module.
   */
  run(fuel: number | undefined, work: Work | (() => Handle)): Result {
    const { machine } = this;
    const { meter } = machine;
    const result = emptyResult();
    const outerFuel = this.depth > 0 ? meter.getFuel() : 0;
    const outerStopped = machine.mailbox[Slot.Stopped]!;
    const outerBytes = machine.mailbox[Slot.Bytes]!;
    if (fuel !== undefined) meter.setFuel(fuel);
    if (this.depth++ === 0) this.collector.renew(this.options.period?.() ?? 0);
    try {
      if (typeof work === "function") this.takeFault((work as () => Handle)(), result);
      else this.invoke(work, result);
      if (this.depth === 1) {
        machine.runJobs();
        if (this.rejections.any)
          this.rejections.drain((reason) => (result.fault ??= this.diagnosis.ofThrown(reason)));
        this.sites.reset();
      }
    } catch (error) {
      result.fault = this.crash ??= this.diagnosis.ofCrash(error);
    }
    if (--this.depth === 0) this.afterCalls();
    machine.mailbox[Slot.Bytes] = outerBytes;
    machine.mailbox[Slot.Stopped] = outerStopped;
    const left = meter.getFuel();
    if (left < 0) {
      result.fault ??= { ...this.diagnosis.interruptedAt, ...OUT_OF_FUEL };
      this.diagnosis.interruptedAt = undefined;
    }
    if (fuel !== undefined) {
      result.fuelUsed = fuel - left + this.billing.overdraft;
      this.billing.overdraft = 0;
      if (this.depth > 0) meter.setFuel(outerFuel);
    }
    return result;
  }

  nowMs(): number {
    return this.options.nowMs();
  }

  onThrow(value: Handle): void {
    this.sites.note(value, false);
  }

  onInterrupt(): void {
    this.diagnosis.noteInterrupt();
  }

  onCollect(): void {
    this.collector.collect();
  }

  resolveModule(importer: string, specifier: string): string {
    return this.importer.resolve(importer, specifier);
  }

  loadModule(name: string): string | { refusal: string } {
    return this.importer.load(name);
  }

  onRejection(promise: bigint, reason: bigint, handled: boolean): void {
    this.rejections.track(promise, reason, handled);
  }

  protected takeFault(returned: Handle, result: Result): boolean {
    const thrown = this.machine.thrownBy(returned);
    if (!thrown) return false;
    result.fault = this.diagnosis.ofThrown(thrown);
    this.machine.free(thrown);
    this.machine.free(returned);
    return true;
  }
}
