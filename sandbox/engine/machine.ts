import loadGlue from "@jitl/quickjs-wasmfile-release-sync/emscripten-module";
import { FIELDS_OFFSET, MAX_FIELDS, Slot } from "../mailbox.js";
import { sealedImports } from "./imports.js";

/** The address of a JSValue. Whoever is handed one frees it. */
export type Handle = number;

/** What the engine asks of the host. An exception passes through the engine and ends it. */
export interface MachineOwner {
  nowMs(): number;
  /** The guest called `host(text)`. */
  onCall(text: string): string | undefined;
  /** This cannot fail: the C side does not expect it to. */
  resolveModule(importer: string, specifier: string): string;
  /** A module's source, or a message to throw at the import. */
  loadModule(name: string): string | { refusal: string };
  onRejection(promise: bigint, reason: bigint, handled: boolean): void;
}

/** The C functions of quickjs-emscripten in use here. Its wrapper classes would swallow our traps, and cost 10 µs a call. */
interface Glue {
  callbacks: object;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _QTS_NewRuntime(): number;
  _QTS_NewContext(runtime: number, intrinsics: 0): number;
  _QTS_RuntimeSetMaxStackSize(runtime: number, bytes: number): void;
  _QTS_RuntimeEnableInterruptHandler(runtime: number): void;
  _QTS_RuntimeEnableModuleLoader(runtime: number, normalise: 1): void;
  _QTS_GetUndefined(): Handle;
  _QTS_GetGlobalObject(context: number): Handle;
  _QTS_NewString(context: number, utf8: number): Handle;
  _QTS_NewArrayBuffer(context: number, pointer: number, bytes: number): Handle;
  _QTS_NewFunction(context: number, name: number, length: number, isConstructor: 0, id: number): Handle;
  _QTS_GetString(context: number, value: Handle): number;
  _QTS_FreeCString(context: number, utf8: number): void;
  _QTS_GetProp(context: number, object: Handle, key: Handle): Handle;
  _QTS_SetProp(context: number, object: Handle, key: Handle, value: Handle): void;
  _QTS_DupValuePointer(context: number, value: Handle): Handle;
  _QTS_FreeValuePointer(context: number, value: Handle): void;
  _QTS_Call(context: number, callee: Handle, self: Handle, count: number, args: number): Handle;
  _QTS_Eval(context: number, utf8: number, bytes: number, file: number, detect: 0, flags: number): Handle;
  _QTS_Throw(context: number, value: Handle): Handle;
  _QTS_ResolveException(context: number, value: Handle): Handle;
  _QTS_IsJobPending(runtime: number): number;
  _QTS_ExecutePendingJob(runtime: number, max: number, lastContext: number): Handle;
}

/** The exports of additions.wat. */
export interface Meter {
  getFuel(): number;
  setFuel(units: number): void;
  setMargin(units: number): void;
  stackPointer(): number;
  heapEnd(): number;
  heapInUse(runtime: number): number;
  adoptRuntime(runtime: number, bytesInUse: number): void;
  seedContext(context: number, seed: bigint): void;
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

/** The high word of a JSValue. */
const TAG = { rope: -6, string: -7, exception: 6 } as const;
const PAGES_PER_MIB = 16;
/** The C stack, the image, and room for a small mod. The metering pass lowers the engine's minimum to this. */
const FIRST_MIB = 2;
const utf8Encoder = new TextEncoder();
const utf8Decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** One Wasm instance of the engine, and the raw operations on it. */
export class Machine {
  at: Addresses = { runtime: 0, context: 0, scratch: 0, mailbox: 0, undefined: 0 };
  /** Views of the memory. Any call into the engine may replace them, so none is kept in a variable across one. */
  bytes!: Uint8Array;
  mailbox!: Int32Array;
  fields!: Float64Array;
  private words!: Int32Array;

  private constructor(
    readonly glue: Glue,
    readonly meter: Meter,
    readonly memory: WebAssembly.Memory,
    owner: MachineOwner,
  ) {
    this.takeViews();
    const textOrNull = (answer: string | { refusal: string }): number => {
      if (typeof answer === "string") return this.writeUtf8(answer);
      const message = this.newString(answer.refusal);
      glue._free(glue._QTS_Throw(this.at.context, message));
      this.free(message);
      return 0;
    };
    glue.callbacks = {
      shouldInterrupt: () => (meter.getFuel() < 0 ? 1 : 0),
      freeHostRef: () => undefined,
      callFunction: (_: unknown, _context: number, _self: Handle, _count: number, first: Handle) => {
        const reply = owner.onCall(this.textOf(first) ?? "");
        return reply === undefined ? 0 : this.newString(reply);
      },
      normalizeModule: (
        _: unknown,
        _runtime: number,
        _context: number,
        importer: string,
        specifier: string,
      ) => this.writeUtf8(owner.resolveModule(importer, specifier)),
      loadModuleSource: (_: unknown, _runtime: number, _context: number, name: string) =>
        textOrNull(owner.loadModule(name)),
    };
  }

  /**
   * The memory starts small and grows to its fixed maximum. V8 counts all of a memory's size, used or not, and marks
   * the game's whole heap for every 64 MiB: at full size that made starting a mod five times slower.
   */
  static async create(engine: WebAssembly.Module, memoryMiB: number, owner: MachineOwner): Promise<Machine> {
    const memory = new WebAssembly.Memory({
      initial: FIRST_MIB * PAGES_PER_MIB,
      maximum: memoryMiB * PAGES_PER_MIB,
    });
    const modyard = {
      rejection: (_context: number, promise: bigint, reason: bigint, handled: number) =>
        owner.onRejection(promise, reason, handled !== 0),
    };
    let meter: unknown;
    const glue = await new Promise<unknown>((resolve, reject) => {
      const instantiateWasm = (
        stock: WebAssembly.Imports,
        done: (instance: WebAssembly.Instance) => void,
      ): void => {
        const a = sealedImports(
          stock.a!,
          memory,
          () => owner.nowMs(),
          () => machine.takeViews(),
        );
        WebAssembly.instantiate(engine, { a, modyard }).then((instance) => {
          meter = instance.exports;
          done(instance);
        }, reject);
      };
      const load = loadGlue as unknown as (options: object) => Promise<unknown>;
      load({ wasmMemory: memory, instantiateWasm }).then(resolve, reject);
    });
    const machine: Machine = new Machine(glue as Glue, meter as Meter, memory, owner);
    return machine;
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
    const room = text.length * 3;
    const pointer = this.glue._malloc(room + 1);
    const { written } = utf8Encoder.encodeInto(text, this.bytes.subarray(pointer, pointer + room));
    this.bytes[pointer + written] = 0;
    return pointer;
  }

  newString(text: string): Handle {
    const utf8 = this.writeUtf8(text);
    const handle = this.glue._QTS_NewString(this.at.context, utf8);
    this.glue._free(utf8);
    return handle;
  }

  /** The text of a string value, and undefined for any other. Converting it is on the meter. */
  textOf(value: Handle): string | undefined {
    const tag = this.words[(value >> 2) + 1];
    if (tag !== TAG.string && tag !== TAG.rope) return undefined;
    const utf8 = this.glue._QTS_GetString(this.at.context, value);
    const text = utf8Decoder.decode(this.bytes.subarray(utf8, this.bytes.indexOf(0, utf8)));
    this.glue._QTS_FreeCString(this.at.context, utf8);
    return text;
  }

  /** A handle to the value with these bits. */
  retain(bits: bigint): Handle {
    new DataView(this.memory.buffer).setBigInt64(this.at.scratch + 8, bits, true);
    return this.glue._QTS_DupValuePointer(this.at.context, this.at.scratch + 8);
  }

  free(value: Handle): void {
    this.glue._QTS_FreeValuePointer(this.at.context, value);
  }

  /** Calls a function with one argument, or none if that is 0. */
  call(callee: Handle, argument: Handle): Handle {
    const { context, scratch } = this.at;
    this.words[scratch >> 2] = argument;
    return this.glue._QTS_Call(context, callee, this.at.undefined, argument === 0 ? 0 : 1, scratch);
  }

  evaluate(source: string, file: string, flags: number): Handle {
    const code = this.writeUtf8(source);
    const name = this.writeUtf8(file);
    const length = this.bytes.indexOf(0, code) - code;
    const result = this.glue._QTS_Eval(this.at.context, code, length, name, 0, flags);
    this.glue._free(code);
    this.glue._free(name);
    return result;
  }

  /** What was thrown, if `result` stands for an exception; else 0. */
  thrownBy(result: Handle): Handle {
    if (this.words[(result >> 2) + 1] !== TAG.exception) return 0;
    return this.glue._QTS_ResolveException(this.at.context, result);
  }

  /** Runs promise jobs until none is left. Out of fuel, each is interrupted as it starts. */
  runJobs(): void {
    const { runtime, scratch } = this.at;
    while (this.glue._QTS_IsJobPending(runtime))
      this.free(this.glue._QTS_ExecutePendingJob(runtime, -1, scratch));
  }
}
