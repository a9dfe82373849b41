import type * as z from "zod";
import { FUEL } from "./billing.js";
import { Carrier } from "./carrier.js";
import { encode } from "./codec.js";
import { carriesBytes } from "./declared-arrays.js";
import type { Handle } from "./engine/exports.js";
import { EngineStop } from "./engine/machine.js";
import { restore, type Snapshot, snapshotOf } from "./engine/snapshot.js";
import { ModyardError } from "./errors.js";
import { Extras, fetchExtras } from "./extras/installing.js";
import { OUT_OF_FUEL } from "./fault.js";
import { hostStack, MOST_BYTES } from "./host-stack.js";
import { emptyResult, Interpreter, type Result } from "./interpreter.js";
import { type ApiOutline, HostFunction, MAX_RELEASED, Mode, Reply, Service, Slot } from "./mailbox.js";
import { Modules } from "./modules.js";
import { type SandboxOptions, startQuickJs } from "./options.js";
import type { Fields, RecordShape } from "./record.js";
import { RecordChannel } from "./record-channel.js";
import { Wire } from "./wire.js";

/** One piece of work in the guest. With a `shape`, `payload` is a record; without, a list of arguments. */
export interface Invocation {
  target: number;
  mode: Mode;
  shape: RecordShape | undefined;
  payload: Fields | readonly unknown[];
  /** Says where a result may have typed arrays. A record's shape says so itself. */
  returns?: z.ZodType;
}

/** The most fuel that a script takes to compile and decode one character of base64. */
const FUEL_PER_EMBEDDED_CHAR = 45;
/** Large bundles of real packages take from 30 to 110 to compile: the engine looks up each name in a list of all. */
const FUEL_PER_SCRIPT_BYTE = 150;

/** It depends on the outline alone, which is large, and which the mods of one game share. */
let latestSetUp: { api: ApiOutline; memory: Snapshot } | undefined;

/** One mod's QuickJS instance. It is never disposed: letting go of it frees all of its memory. */
export class Sandbox extends Interpreter<Invocation, SandboxOptions> {
  /** What loading needs beside the usual budget, to decode WebAssembly that scripts hold as base64. */
  decodingFuel = 0;
  /** What compiling may need beside it, for the size of the scripts. */
  compilingFuel = 0;
  /** See `SandboxOptions.later`. */
  readonly background: Promise<unknown[]>[] = [];
  wire!: Wire;
  carrier!: Carrier;
  private extras!: Extras;
  private records!: RecordChannel;
  private readonly released: number[] = [];

  static async create(options: SandboxOptions): Promise<Sandbox> {
    const { limits, sources, api } = options;
    const names = api.map(([name]) => name);
    const needs = await fetchExtras(sources, limits);
    const modules = await Modules.create(sources, names, limits, needs.linkerFor);
    const sandbox = new Sandbox(options, modules);
    const { later = (work) => void sandbox.background.push(work), warn = () => undefined, profile } = options;
    const { machine, image, webAssembly } = await (options.engine?.(options, sandbox, modules, later) ??
      startQuickJs(options, sandbox, !!needs.linkerFor));
    sandbox.attach(machine, image);
    sandbox.decodingFuel = needs.embeddedChars * FUEL_PER_EMBEDDED_CHAR;
    sandbox.compilingFuel = needs.scriptBytes * FUEL_PER_SCRIPT_BYTE;
    const { billing } = sandbox;
    const carrier = (sandbox.carrier = new Carrier(machine, billing, limits, sources));
    const wire = (sandbox.wire = new Wire(billing, carrier, limits));
    sandbox.records = new RecordChannel(machine, carrier, image.entries.latestShape, (service, args) =>
      sandbox.tell(service, args),
    );
    const clock = { nowMs: () => sandbox.nowMs(), startDateMs: options.startDateMs ?? 0 };
    sandbox.extras = new Extras(
      { machine, billing, carrier, wire, limits, sources, clock, warn, profile },
      image,
      later,
    );
    sandbox.setUp();
    sandbox.collector.reset();
    for (const extra of needs.extras) sandbox.extras.install((extra.host?.linkerFor && webAssembly) || extra);
    sandbox.collector.reset();
    return sandbox;
  }

  get running(): boolean {
    return this.depth > 0;
  }

  get heapBytes(): number {
    const { meter, at, bytesAbove, heapLimit } = this.machine;
    return meter.heapInUse(at.runtime) + (bytesAbove && bytesAbove - heapLimit);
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
    const memory = snapshotOf(machine, this.image.heapStart);
    const restores = this.extras.marks.map((mark) => mark());
    this.collector.reset();
    return () => {
      if (this.crash || modules.loadedChars !== loadedChars || !restores.every((restore) => restore()))
        return false;
      this.collector.reset();
      return restore(machine, memory);
    };
  }

  /** Lets the guest collect a callback. */
  release(id: number): void {
    this.released.push(id);
  }

  onCall(id: number, first: Handle): Handle {
    if (id === HostFunction.Call) {
      const reply = this.serve(this.machine.textOf(first) ?? "");
      return reply === undefined ? 0 : this.machine.newString(reply);
    }
    return this.extras.serve(id, first);
  }

  /** Makes the functions that the mod imports. The mods of a game all get the same, so only the first does the work. */
  private setUp(): void {
    const { api, seed, engine } = this.options;
    if (!engine && latestSetUp?.api === api && restore(this.machine, latestSetUp.memory))
      return this.seed(seed);
    this.tell(Service.Setup, [api]);
    if (!engine) latestSetUp = { api, memory: snapshotOf(this.machine, this.image.heapStart) };
  }

  protected afterCalls(): void {
    this.carrier.clear();
  }

  private serve(text: string): string | undefined {
    const { machine } = this;
    const stackBytes = this.image.heapStart - this.machine.meter.stackPointer();
    let reply: string | undefined;
    let kind = Reply.Result;
    hostStack.bytes += stackBytes;
    try {
      if (this.crash || !this.billing.admit(FUEL.hostCall))
        throw new ModyardError(OUT_OF_FUEL.code, OUT_OF_FUEL.message);
      if (hostStack.bytes > MOST_BYTES) {
        throw new ModyardError(
          "stack-overflow",
          "The script has recursed too deeply to call the game from here.",
        );
      }
      const value = this.options.serve(machine.mailbox[Slot.Target]!, text);
      if (value !== undefined) reply = this.wire.encode(value);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      this.billing.charge(FUEL.error);
      reply = encode([error.code, error.message]);
      kind = Reply.Error;
    } finally {
      hostStack.bytes -= stackBytes;
    }
    if (this.crash) throw new EngineStop("dropped");
    this.postReleased();
    machine.mailbox[Slot.Reply] = kind;
    return reply;
  }

  protected invoke({ target, mode, shape, payload, returns }: Invocation, result: Result): void {
    const { machine } = this;
    try {
      const flat = shape ? this.records.write(shape, payload as Fields) : 0;
      const argument = flat
        ? 0
        : machine.newString(this.wire.encode(shape ? [shape.pick(payload as Fields)] : payload));
      machine.mailbox[Slot.Target] = target;
      machine.mailbox[Slot.Mode] = mode;
      machine.mailbox[Slot.Stopped] = 0;
      machine.mailbox[Slot.Bytes] = +(shape ? shape.hasBytes && mode === Mode.Edit : carriesBytes(returns));
      const returned = machine.call(flat || this.image.entries.call, argument);
      if (argument) machine.free(argument);
      if (this.takeFault(returned, result)) return;
      const text = machine.textOf(returned);
      machine.free(returned);
      result.stopped = machine.mailbox[Slot.Stopped] === 1;
      result.chars = text?.length ?? 0;
      if (text !== undefined)
        result.value = this.wire.decode(text, mode === Mode.Edit ? shape?.schema : returns);
      else if (flat && mode === Mode.Edit) result.value = this.records.read(shape!, payload as Fields);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      result.fault = { code: error.code, message: error.message };
      result.blameless = error.code === "host-error";
    }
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
