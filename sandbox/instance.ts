import { Billing, FUEL } from "./billing.js";
import { encode } from "./codec.js";
import { Diagnosis, OUT_OF_FUEL } from "./diagnosis.js";
import { engineImage, type Image, startMachine } from "./engine/image.js";
import { EngineStop } from "./engine/imports.js";
import { EVAL, type Handle, type Machine, type MachineOwner } from "./engine/machine.js";
import { ModyardError } from "./errors.js";
import { type Fault, FaultError } from "./fault.js";
import { Importer } from "./importer.js";
import type { SandboxLimits } from "./limits.js";
import { type ApiOutline, MAX_RELEASED, Mode, Reply, RUNTIME_FILE, Service, Slot } from "./mailbox.js";
import { Modules, type Sources } from "./modules.js";
import type { Fields, RecordShape } from "./record.js";
import { RecordChannel } from "./record-channel.js";
import { Rejections } from "./rejections.js";

export interface SandboxOptions {
  limits: SandboxLimits;
  /** How far past its budget a built-in may run before the instance traps. */
  marginFuel: number;
  seed: bigint;
  sources: Sources;
  api: ApiOutline;
  nowMs(): number;
  /** Serves a call of the guest. A ModyardError reaches the guest; nothing else may be thrown. */
  serve(target: number, text: string): unknown;
}

/** One piece of work in the guest. With a `shape`, `payload` is a record; without, a list of arguments. */
export interface Invocation {
  target: number;
  mode: Mode;
  shape: RecordShape | undefined;
  payload: Fields | readonly unknown[];
}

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

/** Guest frames lie on the host's stack. Above this much of them, the game's code might overflow half-way through a change. */
const MAX_STACK_BYTES_BELOW_HOST = 48 * 1024;
let stackBytesBelowHost = 0;

/** One mod's QuickJS instance. It is never disposed: letting go of it frees all of its memory. */
export class Sandbox implements MachineOwner {
  /** Set once the instance is beyond use. */
  crash: Fault | undefined;
  billing!: Billing;
  private importer!: Importer;
  private machine!: Machine;

  private records!: RecordChannel;
  private diagnosis!: Diagnosis;
  private rejections!: Rejections;
  private depth = 0;
  private readonly released: number[] = [];

  private constructor(
    private readonly options: SandboxOptions,
    private readonly image: Image,
    private readonly modules: Modules,
  ) {}

  static async create(options: SandboxOptions): Promise<Sandbox> {
    const { limits, sources, api } = options;
    const names = api.map(([name]) => name);
    const [image, modules] = await Promise.all([
      engineImage(),
      Modules.create(sources, names, limits.sourceBytes),
    ]);
    const sandbox = new Sandbox(options, image, modules);
    const machine = await startMachine(image, limits.memoryMiB, options.seed, sandbox).catch(
      (error: unknown) => {
        if (!(error instanceof RangeError)) throw error;
        const message = `There is no room for another sandbox (${error.message}). Chromium allows about 120 in all.`;
        throw new FaultError({ code: "too-many-instances", message });
      },
    );
    machine.meter.setMargin(options.marginFuel);
    sandbox.machine = machine;

    sandbox.records = new RecordChannel(machine, image.entries.latestShape, (service, args) =>
      sandbox.tell(service, args),
    );
    sandbox.diagnosis = new Diagnosis(machine, image, modules);
    sandbox.billing = new Billing(machine.meter, limits);
    sandbox.importer = new Importer(modules, sandbox.billing, sandbox.diagnosis);
    sandbox.rejections = new Rejections(machine);
    sandbox.tell(Service.Setup, [api]);
    return sandbox;
  }

  get running(): boolean {
    return this.depth > 0;
  }

  get heapBytes(): number {
    return this.machine.meter.heapInUse(this.machine.at.runtime);
  }

  /** Starts `Math.random` anew. */
  seed(seed: bigint): void {
    this.machine.meter.seedContext(this.machine.at.context, seed);
  }

  /**
   * Notes the state between two calls. The function returned goes back to it, or says that it cannot, because the
   * instance has since come to hold something outside its memory.
   */
  mark(): () => boolean {
    const { machine, modules } = this;
    const { loadedChars } = modules;
    const memory = machine.bytes.slice(0, machine.meter.heapEnd());
    return () => {
      if (this.crash || modules.loadedChars !== loadedChars) return false;
      machine.bytes.set(memory);
      return true;
    };
  }

  /** Lets the guest collect a callback. */
  release(id: number): void {
    this.released.push(id);
  }

  /** Parses a module and all that it imports, or with `evaluate` also runs them. */
  load(file: string, evaluate: boolean, fuel: number): Result {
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
  run(fuel: number | undefined, work: Invocation | (() => Handle)): Result {
    const { machine } = this;
    const { meter } = machine;
    const result = emptyResult();
    const outerFuel = this.depth > 0 ? meter.getFuel() : 0;
    const outerStopped = machine.mailbox[Slot.Stopped]!;
    if (fuel !== undefined) meter.setFuel(fuel);
    this.depth++;
    try {
      if (typeof work === "function") this.takeFault(work(), result);
      else this.invoke(work, result);
      if (this.depth === 1) {
        machine.runJobs();
        if (this.rejections.any)
          this.rejections.drain((reason) => (result.fault ??= this.diagnosis.ofThrown(reason)));
      }
    } catch (error) {
      result.fault = this.crash ??= this.diagnosis.ofCrash(error);
    }
    this.depth--;
    machine.mailbox[Slot.Stopped] = outerStopped;
    const left = meter.getFuel();
    if (left < 0) result.fault ??= OUT_OF_FUEL;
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

  onCall(text: string): string | undefined {
    const { machine } = this;
    const stackBytes = this.image.heapStart - this.machine.meter.stackPointer();
    let reply: string | undefined;
    let kind = Reply.Result;
    stackBytesBelowHost += stackBytes;
    try {
      if (this.crash || !this.billing.admit(FUEL.hostCall))
        throw new ModyardError(OUT_OF_FUEL.code, OUT_OF_FUEL.message);
      if (stackBytesBelowHost > MAX_STACK_BYTES_BELOW_HOST) {
        throw new ModyardError(
          "stack-overflow",
          "The script has recursed too deeply to call the game from here.",
        );
      }
      const value = this.options.serve(machine.mailbox[Slot.Target]!, text);
      if (value !== undefined) reply = this.billing.encode(value);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      this.billing.charge(FUEL.error);
      reply = encode([error.code, error.message]);
      kind = Reply.Error;
    } finally {
      stackBytesBelowHost -= stackBytes;
    }
    if (this.crash) throw new EngineStop("dropped");
    this.postReleased();
    machine.mailbox[Slot.Reply] = kind;
    return reply;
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

  private invoke({ target, mode, shape, payload }: Invocation, result: Result): void {
    const { machine } = this;
    try {
      const flat = shape ? this.records.write(shape, payload as Fields) : 0;
      const argument = flat
        ? 0
        : machine.newString(this.billing.encode(shape ? [shape.pick(payload as Fields)] : payload));
      machine.mailbox[Slot.Target] = target;
      machine.mailbox[Slot.Mode] = mode;
      machine.mailbox[Slot.Stopped] = 0;
      const returned = machine.call(flat || this.image.entries.call, argument);
      if (argument) machine.free(argument);
      if (this.takeFault(returned, result)) return;
      const text = machine.textOf(returned);
      machine.free(returned);
      result.stopped = machine.mailbox[Slot.Stopped] === 1;
      result.chars = text?.length ?? 0;
      if (text !== undefined) result.value = this.billing.decode(text);
      else if (flat && mode === Mode.Edit) result.value = this.records.read(shape!, payload as Fields);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      result.fault = { code: error.code, message: error.message };
      result.blameless = error.code === "host-error";
    }
  }

  private takeFault(returned: Handle, result: Result): boolean {
    const thrown = this.machine.thrownBy(returned);
    if (!thrown) return false;
    result.fault = this.diagnosis.ofThrown(thrown);
    this.machine.free(thrown);
    this.machine.free(returned);
    return true;
  }

  /** Runs one of the guest runtime's own callbacks. */
  private tell(service: Service, args: unknown[]): void {
    const result = emptyResult();
    this.invoke({ target: service, mode: Mode.Run, shape: undefined, payload: args }, result);
    if (result.fault) throw new ModyardError(result.fault.code, result.fault.message);
  }

  private postReleased(): void {
    const { machine, released } = this;
    let count = machine.mailbox[Slot.ReleasedCount]!;
    while (released.length > 0 && count >= 0 && count < MAX_RELEASED)
      machine.mailbox[Slot.Released + count++] = released.pop()!;
    machine.mailbox[Slot.ReleasedCount] = count;
  }
}
