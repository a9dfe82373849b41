import { FIELDS_OFFSET, MAX_FIELDS, Slot } from "../mailbox.js";
import type { CFunctions, Handle, Meter } from "./exports.js";
import { type IMPORTS, JS_TAG } from "./pinned.js";
import { Values } from "./values.js";

/** Thrown through the engine to end it. Its instance must not run again, nor be disposed. */
export class EngineStop extends Error {
  constructor(readonly reason: "out-of-memory" | "dropped") {
    super(reason);
  }
}

/** What the engine asks of the host. An exception passes through the engine and ends it. */
export interface MachineOwner {
  nowMs(): number;
  /** The guest called the host's function `id`, whose arguments lie 8 bytes apart from `first` on. 0 is undefined. */
  onCall(id: number, first: Handle): Handle;
  /** This cannot fail: the C side does not expect it to. */
  resolveModule(importer: string, specifier: string): string;
  /** A module's source, or a message to throw at the import. */
  loadModule(name: string): string | { refusal: string };
  onRejection(promise: bigint, reason: bigint, handled: boolean): void;
  /** A `throw` statement is about to throw this value, which is only lent. */
  onThrow(value: Handle): void;
  /** The script is about to be stopped for want of fuel. */
  onInterrupt(): void;
  /** The heap has reached the size given to `collectAt`. */
  onCollect(): void;
}

/** Where things are in an instance's memory. All instances are copies of one, so they agree. */
export interface Addresses {
  runtime: number;
  context: number;
  /** 16 bytes for passing arguments. */
  scratch: number;
  mailbox: number;
  undefined: Handle;
}

export const EVAL = { script: 0, module: 1, compileOnly: 32 } as const;

export const PAGE_BYTES = 65_536;
/** The C stack, the image, and room for a small mod. The metering pass lowers the engine's minimum to this. */
const FIRST_PAGES = 32;
/** Three bytes for each character of a longer text would take a real part of the mod's memory. */
const SHORT_TEXT_CHARS = 16_384;
const AMPLE_FUEL = 1_000_000_000;
const utf8Encoder = new TextEncoder();
const utf8Decoder = new TextDecoder("utf-8", { ignoreBOM: true });

type Imports = Record<
  (typeof IMPORTS)[keyof typeof IMPORTS] | "abort" | "rejection" | "collect" | "throwing",
  unknown
>;

/** At once where that is allowed: waiting for the platform's own turn is a tenth of a small mod's start. */
function instantiate(
  engine: WebAssembly.Module,
  imports: WebAssembly.Imports,
): WebAssembly.Instance | Promise<WebAssembly.Instance> {
  try {
    return new WebAssembly.Instance(engine, imports);
  } catch {
    // Older Chromium refuses a module of over 4 KB on a page's thread. Any other failure comes again.
    return WebAssembly.instantiate(engine, imports);
  }
}

/** One Wasm instance of the engine, and the raw operations on it. */
export class Machine {
  at: Addresses = { runtime: 0, context: 0, scratch: 0, mailbox: 0, undefined: 0 };
  c!: CFunctions;
  meter!: Meter;
  readonly values: Values = new Values(this);
  /** Views of the memory. Any call into the engine may replace them, so none is kept in a variable across one. */
  bytes!: Uint8Array;
  words!: Int32Array;
  mailbox!: Int32Array;
  fields!: Float64Array;
  /** Whether a heap that cannot grow makes `malloc` fail, rather than ending the engine. */
  mayRefuse = false;

  private constructor(
    readonly memory: WebAssembly.Memory,
    /** Where the heap must end. */
    public heapLimit: number,
    /** Room above that, for the memory of a module of the mod's own. */
    readonly bytesAbove: number,
    public owner: MachineOwner,
  ) {
    this.takeViews();
  }

  /**
   * The memory starts small and grows to its fixed maximum. V8 counts all of a memory's size, used or not, and marks
   * the game's whole heap for every 64 MiB: at full size that made starting a mod five times slower.
   */
  static async create(
    engine: WebAssembly.Module,
    heapLimit: number,
    bytesAbove: number,
    owner: MachineOwner,
  ): Promise<Machine> {
    const memory = new WebAssembly.Memory({
      initial: FIRST_PAGES,
      maximum: (heapLimit + bytesAbove) / PAGE_BYTES,
    });
    const machine = new Machine(memory, heapLimit, bytesAbove, owner);
    const env = machine.imports() as WebAssembly.ModuleImports;
    const { exports } = await instantiate(engine, { env });
    machine.c = machine.meter = exports as unknown as CFunctions & Meter;
    return machine;
  }

  /** None of these shows the engine the real world. */
  private imports(): Imports {
    const clear = (address: number, bytes: number): void => void this.bytes.fill(0, address, address + bytes);
    return {
      memory: this.memory,
      emscripten_date_now: () => this.owner.nowMs(),
      // The engine reads only the offset from UTC, which it is to find 0.
      localtime: (_seconds: bigint, time: number) => clear(time, 40),
      tzset: () => undefined,
      // The user's language would shift the heap, and with it what scripts cost.
      environ_sizes_get: (count: number, bytes: number) => (clear(count, 4), clear(bytes, 4), 0),
      environ_get: () => 0,
      emscripten_resize_heap: (end: number) => this.resizeHeap(end >>> 0),
      abort() {
        throw new Error("the engine aborted");
      },
      qts_host_interrupt_handler: () => this.meter.getFuel() < 0 && (this.owner.onInterrupt(), true),
      qts_host_free_host_ref: () => undefined,
      qts_host_call_function: (_context: number, _self: Handle, _count: number, first: Handle, id: number) =>
        this.owner.onCall(id, first),
      qts_host_normalize_module: (_runtime: number, _context: number, importer: number, specifier: number) =>
        this.writeUtf8(this.owner.resolveModule(this.readUtf8(importer), this.readUtf8(specifier))),
      qts_host_load_module_source: (_runtime: number, context: number, name: number) => {
        const answer = this.owner.loadModule(this.readUtf8(name));
        if (typeof answer === "string") return this.writeUtf8(answer);
        const error = this.c.QTS_NewError(context);
        const [key, message] = [this.newString("message"), this.newString(answer.refusal)];
        this.c.QTS_SetProp(context, error, key, message);
        this.c.free(this.c.QTS_Throw(context, error));
        for (const handle of [error, key, message]) this.free(handle);
        return 0;
      },
      rejection: (_context: number, promise: bigint, reason: bigint, handled: number) =>
        this.owner.onRejection(promise, reason, handled !== 0),
      collect: () => this.owner.onCollect(),
      throwing: (value: Handle) => this.owner.onThrow(value),
    };
  }

  private resizeHeap(end: number): boolean {
    const { length } = this.bytes;
    if (
      end <= this.heapLimit &&
      (end <= length || this.growTo(Math.min(Math.max(end, length * 1.2), this.heapLimit)))
    )
      return true;
    if (this.mayRefuse) return false;
    throw new EngineStop("out-of-memory");
  }

  /** Says whether the platform had the room. */
  growTo(bytes: number): boolean {
    try {
      this.memory.grow(Math.ceil((bytes - this.bytes.length) / PAGE_BYTES));
    } catch {
      return false;
    }
    this.takeViews();
    return true;
  }

  /** Does work that must not be cut off half-way, and gives the fuel that it would have taken. */
  offMeter(work: () => void, most = AMPLE_FUEL): number {
    const { meter } = this;
    const [fuel, spare] = [meter.getFuel(), meter.getSpare()];
    meter.setFuel(most);
    meter.setSpare(0);
    work();
    const used = most - meter.getFuel();
    meter.setFuel(fuel);
    meter.setSpare(spare);
    return used;
  }

  /** Call it after setting `at`. */
  takeViews(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.mailbox = new Int32Array(buffer, this.at.mailbox, Slot.Count);
    this.fields = new Float64Array(buffer, this.at.mailbox + FIELDS_OFFSET, MAX_FIELDS);
  }

  /** Copies text into a new block, ended by a zero byte. */
  writeUtf8(text: string): number {
    const room = text.length < SHORT_TEXT_CHARS ? text.length * 3 : utf8Encoder.encode(text).length;
    const pointer = this.c.malloc(room + 1);
    const { written } = utf8Encoder.encodeInto(text, this.bytes.subarray(pointer, pointer + room));
    this.bytes[pointer + written] = 0;
    return pointer;
  }

  private readUtf8(utf8: number): string {
    return utf8Decoder.decode(this.bytes.subarray(utf8, this.bytes.indexOf(0, utf8)));
  }

  newString(text: string): Handle {
    const utf8 = this.writeUtf8(text);
    const handle = this.c.QTS_NewString(this.at.context, utf8);
    this.c.free(utf8);
    return handle;
  }

  tagOf(value: Handle): number {
    return this.words[(value >> 2) + 1]!;
  }

  /** The low word of a value: a whole number, or the address of an object or a string. */
  lowOf(value: Handle): number {
    return this.words[value >> 2]!;
  }

  /** A function for the guest that comes to `onCall` with `id`. */
  newFunction(id: number): Handle {
    const name = this.writeUtf8("");
    const handle = this.c.QTS_NewFunction(this.at.context, name, 0, 0, id);
    this.c.free(name);
    return handle;
  }

  /** The text of a string value, and undefined for any other. Converting it is on the meter. */
  textOf(value: Handle): string | undefined {
    const tag = this.tagOf(value);
    if (tag !== JS_TAG.STRING && tag !== JS_TAG.STRING_ROPE) return undefined;
    const utf8 = this.c.QTS_GetString(this.at.context, value);
    const text = this.readUtf8(utf8);
    this.c.QTS_FreeCString(this.at.context, utf8);
    return text;
  }

  /** A handle to the value with these bits. */
  retain(bits: bigint): Handle {
    new DataView(this.memory.buffer).setBigInt64(this.at.scratch + 8, bits, true);
    return this.c.QTS_DupValuePointer(this.at.context, this.at.scratch + 8);
  }

  free(value: Handle): void {
    this.c.QTS_FreeValuePointer(this.at.context, value);
  }

  /** Calls a function with one argument, or none if that is 0. */
  call(callee: Handle, argument: Handle): Handle {
    const { context, scratch } = this.at;
    this.words[scratch >> 2] = argument;
    return this.c.QTS_Call(context, callee, this.at.undefined, argument === 0 ? 0 : 1, scratch);
  }

  evaluate(source: string, file: string, flags: number): Handle {
    const code = this.writeUtf8(source);
    const name = this.writeUtf8(file);
    const length = this.bytes.indexOf(0, code) - code;
    const result = this.c.QTS_Eval(this.at.context, code, length, name, 0, flags);
    this.c.free(code);
    this.c.free(name);
    return result;
  }

  /** What was thrown, if `result` stands for an exception; else 0. */
  thrownBy(result: Handle): Handle {
    if (this.tagOf(result) !== JS_TAG.EXCEPTION) return 0;
    return this.c.QTS_ResolveException(this.at.context, result);
  }

  /** Runs promise jobs until none is left. Out of fuel, each is interrupted as it starts. */
  runJobs(): void {
    const { runtime, scratch } = this.at;
    while (this.c.QTS_IsJobPending(runtime)) this.free(this.c.QTS_ExecutePendingJob(runtime, -1, scratch));
  }
}
