import { decode, encode } from "./codec.js";
import { Diagnosis, OUT_OF_FUEL } from "./diagnosis.js";
import { engineImage, type Image, startMachine } from "./engine/image.js";
import { EngineStop } from "./engine/imports.js";
import { EVAL, type Handle, type Machine, type MachineOwner } from "./engine/machine.js";
import { ModyardError } from "./errors.js";
import { type Fault, FaultError } from "./fault.js";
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
}

/** Guest frames lie on the host's stack. Above this much of them, the game's code might overflow half-way through a change. */
const MAX_STACK_BYTES_BELOW_HOST = 48 * 1024;
let stackBytesBelowHost = 0;

/** What an import that is refused resolves to. No file has an absolute path. */
const REFUSED_MODULE = "/refused";

const HOST_CALL_FUEL = 400;
const ERROR_FUEL = 5_000;
const FUEL_PER_CHAR = 1;
const FUEL_PER_VALUE = 30;

/** One mod's QuickJS instance. It is never disposed: letting go of it frees all of its memory. */
export class Sandbox implements MachineOwner {
  /** Set once the instance is beyond use. */
  crash: Fault | undefined;
  private machine!: Machine;
  private mailbox!: Int32Array;
  private records!: RecordChannel;
  private diagnosis!: Diagnosis;
  private rejections!: Rejections;
  private depth = 0;
  /** Charged beyond what the meter can take without trapping. */
  private overdraft = 0;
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
    sandbox.mailbox = new Int32Array(machine.memory.buffer, image.mailbox, Slot.Count);
    sandbox.records = new RecordChannel(sandbox.mailbox, (service, args) => sandbox.tell(service, args));
    sandbox.diagnosis = new Diagnosis(machine, image, modules);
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

  /** Takes fuel from the call under way. */
  charge(fuel: number): void {
    const { meter } = this.machine;
    const before = meter.getFuel();
    const after = Math.min(before, Math.max(before - fuel, -1));
    this.overdraft += fuel - (before - after);
    meter.setFuel(after);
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
    return result;
  }

  /**
   * Does some work with `fuel` and then runs promise jobs; without `fuel`, it goes on the meter of the call under
   * way. `work` may also be a function that gives the handle of a module.
   */
  run(fuel: number | undefined, work: Invocation | (() => Handle)): Result {
    const { machine, mailbox } = this;
    const { meter } = machine;
    const result: Result = { value: undefined, stopped: false, fault: undefined, fuelUsed: 0 };
    const outerFuel = this.depth > 0 ? meter.getFuel() : 0;
    const outerStopped = mailbox[Slot.Stopped]!;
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
    mailbox[Slot.Stopped] = outerStopped;
    const left = meter.getFuel();
    if (left < 0) result.fault ??= OUT_OF_FUEL;
    if (fuel !== undefined) {
      result.fuelUsed = fuel - left + this.overdraft;
      this.overdraft = 0;
      if (this.depth > 0) meter.setFuel(outerFuel);
    }
    return result;
  }

  /** Reads what the guest sent, and bills it for that. Throws `bad-value`. */
  decode(text: string, revive?: (text: string) => unknown): unknown {
    const { valueChars, valueDepth } = this.options.limits;
    if (text.length > valueChars) {
      throw new ModyardError(
        "bad-value",
        `The value has ${text.length} characters as JSON, and the limit (valueChars) is ${valueChars}.`,
      );
    }
    let values = 1;
    for (let at = text.indexOf(","); at >= 0; at = text.indexOf(",", at + 1)) values++;
    this.charge(text.length * FUEL_PER_CHAR + values * FUEL_PER_VALUE);
    try {
      // The list of arguments is not one of the value's own levels.
      return decode(text, valueDepth + 1, revive);
    } catch (error) {
      if (error instanceof ModyardError) throw error;
      throw new ModyardError(
        "bad-value",
        `Cannot copy the value: ${(error as Error).message} (valueDepth is ${valueDepth}).`,
      );
    }
  }

  nowMs(): number {
    return this.options.nowMs();
  }

  onCall(text: string): string | undefined {
    const { mailbox } = this;
    const stackBytes = this.image.heapStart - this.machine.meter.stackPointer();
    let reply: string | undefined;
    let kind = Reply.Result;
    stackBytesBelowHost += stackBytes;
    try {
      if (!this.admit(HOST_CALL_FUEL)) throw new ModyardError(OUT_OF_FUEL.code, OUT_OF_FUEL.message);
      if (stackBytesBelowHost > MAX_STACK_BYTES_BELOW_HOST) {
        throw new ModyardError(
          "stack-overflow",
          "The script has recursed too deeply to call the game from here.",
        );
      }
      const value = this.options.serve(mailbox[Slot.Target]!, text);
      if (value !== undefined) reply = this.encode(value);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      this.charge(ERROR_FUEL);
      reply = encode([error.code, error.message]);
      kind = Reply.Error;
    } finally {
      stackBytesBelowHost -= stackBytes;
    }
    if (this.crash) throw new EngineStop("dropped");
    this.postReleased();
    mailbox[Slot.Reply] = kind;
    return reply;
  }

  resolveModule(importer: string, specifier: string): string {
    const name = this.importing(() => this.modules.resolve(importer, specifier));
    return typeof name === "string" ? name : REFUSED_MODULE;
  }

  loadModule(name: string): string | { refusal: string } {
    if (name === REFUSED_MODULE) return { refusal: (this.diagnosis.importFault ?? OUT_OF_FUEL).message };
    return this.importing(() => this.modules.load(name, (fuel) => this.charge(fuel)));
  }

  onRejection(promise: bigint, reason: bigint, handled: boolean): void {
    this.rejections.track(promise, reason, handled);
  }

  /** Takes the fuel for entering the host. Asking again and again with none left leads to the trap. */
  private admit(fuel: number): boolean {
    const { meter } = this.machine;
    const left = meter.getFuel() - fuel;
    meter.setFuel(left < 0 ? left - ERROR_FUEL : left);
    return left >= 0 && !this.crash;
  }

  private importing(step: () => string): string | { refusal: string } {
    try {
      if (!this.admit(ERROR_FUEL)) return { refusal: OUT_OF_FUEL.message };
      return step();
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      this.charge(this.modules.loadedChars >> 3);
      this.diagnosis.importFault = error.fault;
      return { refusal: error.message };
    }
  }

  private invoke({ target, mode, shape, payload }: Invocation, result: Result): void {
    const { machine, mailbox } = this;
    try {
      const flat = shape !== undefined && this.records.write(shape, payload as Fields);
      const argument = flat
        ? 0
        : machine.newString(this.encode(shape ? [shape.pick(payload as Fields)] : payload));
      mailbox[Slot.Target] = target;
      mailbox[Slot.Mode] = mode;
      mailbox[Slot.Stopped] = 0;
      const returned = machine.call(
        flat ? this.image.entries.callWithRecord : this.image.entries.call,
        argument,
      );
      if (argument) machine.free(argument);
      if (this.takeFault(returned, result)) return;
      const text = machine.textOf(returned);
      machine.free(returned);
      result.stopped = mailbox[Slot.Stopped] === 1;
      if (text !== undefined) result.value = this.decode(text);
      else if (flat && mode === Mode.Edit) result.value = this.records.read(shape, payload as Fields);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      result.fault = { code: error.code, message: error.message };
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

  private encode(value: unknown): string {
    let text: string;
    try {
      text = encode(value);
    } catch (error) {
      throw new ModyardError("bad-value", `The game's value cannot be copied: ${(error as Error).message}.`);
    }
    this.charge(text.length * FUEL_PER_CHAR * 4);
    return text;
  }

  /** Runs one of the guest runtime's own callbacks. */
  private tell(service: Service, args: unknown[]): void {
    const result: Result = { value: undefined, stopped: false, fault: undefined, fuelUsed: 0 };
    this.invoke({ target: service, mode: Mode.Run, shape: undefined, payload: args }, result);
    if (result.fault) throw new ModyardError(result.fault.code, result.fault.message);
  }

  private postReleased(): void {
    const { mailbox, released } = this;
    let count = mailbox[Slot.ReleasedCount]!;
    while (released.length > 0 && count >= 0 && count < MAX_RELEASED)
      mailbox[Slot.Released + count++] = released.pop()!;
    mailbox[Slot.ReleasedCount] = count;
  }
}
