/** What the sandbox needs of a machine, done on Node's own engine. It holds nothing in: see docs/modders/debugging.md. */
import { type Context, createContext, runInContext } from "node:vm";
import type { Handle } from "../../../sandbox/engine/exports.js";
import type { MachineOwner } from "../../../sandbox/engine/machine.js";
import { FIELDS_OFFSET, MAILBOX_BYTES, MAX_FIELDS, Slot } from "../../../sandbox/mailbox.js";
import { arrayTypeOf, type TypedArray } from "../../../sandbox/typed-arrays.js";

/** Natives find their arguments this far apart. */
const STRIDE = 8;
const MOST_ARGUMENTS = 4;
/** Arguments have handles below 0, and all else above. */
const FIRST_ARGUMENT = -(2 ** 30);

class Thrown {
  constructor(readonly error: unknown) {}
}

export class NodeMachine {
  /** Its promise jobs run only when it is asked to. */
  readonly context: Context;
  readonly buffer: ArrayBuffer;
  readonly mailbox: Int32Array;
  readonly fields: Float64Array;
  readonly at = { runtime: 0, context: 0 };
  readonly bytesAbove = 0;
  /** Runs when promise jobs have. */
  afterJobs = (): void => undefined;
  private readonly held = new Map<Handle, unknown>();
  private readonly arguments: unknown[] = [];
  private lastHandle = 0;
  private fuel = 1e9;

  /** Only the host's own work is counted. */
  readonly meter = {
    getFuel: () => this.fuel,
    setFuel: (units: number) => void (this.fuel = units),
    setMargin: () => undefined,
    getSpare: () => 0,
    setSpare: () => undefined,
    stackPointer: () => 0,
    heapInUse: () => 0,
  };

  readonly values = {
    arrayNameOf: (handle: Handle) => this.arrayAt(handle)?.[Symbol.toStringTag],
    bytesOf: (handle: Handle) => {
      const array = this.arrayAt(handle);
      return array?.length
        ? new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
        : new Uint8Array();
    },
    unitsOf: (handle: Handle) =>
      new Uint16Array(new Uint8Array(Buffer.from(this.textOf(handle) ?? "", "utf16le")).buffer),
    newString: (text: string) => this.hold(text),
  };

  constructor(
    name: string,
    private readonly owner: MachineOwner,
  ) {
    this.context = createContext({}, { name, microtaskMode: "afterEvaluate" });
    this.buffer = runInContext(`new ArrayBuffer(${MAILBOX_BYTES})`, this.context) as ArrayBuffer;
    this.mailbox = new Int32Array(this.buffer, 0, Slot.Count);
    this.fields = new Float64Array(this.buffer, FIELDS_OFFSET, MAX_FIELDS);
  }

  hold(value: unknown): Handle {
    this.held.set(++this.lastHandle, value);
    return this.lastHandle;
  }

  valueOf(handle: Handle): unknown {
    return handle < 0 ? this.arguments[(handle - FIRST_ARGUMENT) / STRIDE] : this.held.get(handle);
  }

  /** Gives a handle to the result, or to what was thrown. */
  attempt(work: () => unknown): Handle {
    try {
      return this.hold(work());
    } catch (error) {
      return this.hold(new Thrown(error));
    }
  }

  newFunction(id: number): Handle {
    return this.hold((...given: unknown[]) => {
      const first = this.arguments.length;
      this.arguments.push(...Array.from({ length: MOST_ARGUMENTS }, (_, i) => given[i]));
      try {
        const handle = this.owner.onCall(id, FIRST_ARGUMENT + first * STRIDE);
        const result = this.valueOf(handle);
        this.free(handle);
        if (result instanceof Thrown) throw result.error;
        return result;
      } finally {
        this.arguments.length = first;
      }
    });
  }

  newString(text: string): Handle {
    return this.hold(text);
  }

  textOf(handle: Handle): string | undefined {
    const value = this.valueOf(handle);
    return typeof value === "string" ? value : undefined;
  }

  lowOf(handle: Handle): number {
    return Number(this.valueOf(handle));
  }

  /** The "bits" of a rejection are a handle, of which this makes another. */
  retain(bits: bigint): Handle {
    return this.hold(this.valueOf(Number(bits)));
  }

  free(handle: Handle): void {
    this.held.delete(handle);
  }

  call(callee: Handle, argument: Handle): Handle {
    const call = this.valueOf(callee) as (...given: unknown[]) => unknown;
    return this.attempt(() => (argument === 0 ? call() : call(this.valueOf(argument))));
  }

  evaluate(source: string, filename: string): Handle {
    return this.attempt(() => runInContext(source, this.context, { filename }));
  }

  thrownBy(handle: Handle): Handle {
    const value = this.valueOf(handle);
    return value instanceof Thrown ? this.hold(value.error) : 0;
  }

  runJobs(): void {
    runInContext("", this.context);
    this.afterJobs();
  }

  private arrayAt(handle: Handle): TypedArray | undefined {
    const value = this.valueOf(handle);
    return arrayTypeOf(value) < 0 ? undefined : (value as TypedArray);
  }
}
