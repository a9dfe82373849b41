import type { Billing } from "./billing.js";
import type { Handle } from "./engine/exports.js";
import type { Machine } from "./engine/machine.js";
import { ModyardError } from "./errors.js";
import type { SandboxLimits } from "./limits.js";
import { ARRAY_LETTERS, ARRAY_TYPES, Carry, MAX_FIELDS } from "./mailbox.js";
import type { Sources } from "./sources.js";
import { arrayTypeOf, borrowBuffer, NumberList, type TypedArray } from "./typed-arrays.js";

const FUEL_PER_ARRAY = 30;
/** The guest has paid for zeroing what it takes. What it gives is copied, and then often checked. */
const BYTES_PER_UNIT = { taken: 128, given: 32, text: 2 };

/** Copies the bytes of typed arrays and files into and out of one instance. */
export class Carrier {
  /** The columns of a flat record that the guest has handed back, by field. */
  readonly columns: (TypedArray | undefined)[] = [];
  /** Is shown the bytes of each array that the guest gives. */
  onGiven: ((buffer: ArrayBuffer, length: number) => void) | undefined;
  private offered: (ArrayBufferView | undefined)[] = [];
  private taken = 0;
  private readonly given = new Map<string, TypedArray>();
  private givenBytes = 0;
  private lastNumber = 0;

  constructor(
    private readonly machine: Machine,
    private readonly billing: Billing,
    private readonly limits: SandboxLimits,
    private readonly sources: Sources,
  ) {}

  /** Lines up arrays for the guest to take in this order, and gives their size. */
  offer(arrays: ArrayBufferView[]): number {
    this.offered = arrays;
    this.taken = 0;
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** The same for the game's own arrays, which have a limit. Throws `host-error`. */
  offerValue(arrays: ArrayBufferView[]): void {
    this.check(this.offer(arrays), "host-error");
  }

  /** The text by which the guest knows what to take. */
  static nameOf(array: TypedArray): string {
    return (array instanceof NumberList ? "*" : "") + ARRAY_LETTERS[arrayTypeOf(array)]! + array.length;
  }

  /** The array that the guest gave under this number. Each is had once. After a "*", it stands for a list. */
  claim(text: string): TypedArray {
    const number = text[0] === "*" ? text.slice(1) : text;
    const array = this.given.get(number);
    if (!array) throw new TypeError("an array is missing");
    this.given.delete(number);
    this.givenBytes -= array.byteLength;
    return number === text ? array : new NumberList(array.buffer as ArrayBuffer, 0, array.byteLength >> 3);
  }

  /** Lets go of what a call left behind. */
  clear(): void {
    if (this.taken < this.offered.length) this.offer([]);
    if (this.given.size > 0) this.given.clear();
    this.givenBytes = 0;
  }

  serve(first: Handle): Handle {
    const { machine, billing } = this;
    const op: Carry = machine.lowOf(first);
    const value = first + 8;
    if (op === Carry.Take) {
      const into = machine.values.bytesOf(value);
      const from = this.offered[this.taken];
      this.offered[this.taken++] = undefined;
      billing.spend(FUEL_PER_ARRAY + into.length / BYTES_PER_UNIT.taken);
      if (from?.byteLength === into.length)
        into.set(new Uint8Array(from.buffer, from.byteOffset, into.length));
      return 0;
    }
    if (op === Carry.File || op === Carry.Text)
      return this.readFile(machine.textOf(value) ?? "", op === Carry.Text);
    const array = this.copyOut(value, op !== Carry.Give);
    if (op !== Carry.Give) this.columns[(op - Carry.Column) & (MAX_FIELDS - 1)] = array;
    if (op !== Carry.Give || !array) return 0;
    this.givenBytes += array.byteLength;
    this.given.set(String(++this.lastNumber), array);
    return machine.newString(String(this.lastNumber));
  }

  private copyOut(value: Handle, isColumn: boolean): TypedArray | undefined {
    const found = this.machine.values.arrayNameOf(value);
    const name = ARRAY_TYPES.find((one) => one === found);
    if (!name) return undefined;
    const bytes = this.machine.values.bytesOf(value);
    this.check(this.givenBytes + bytes.length, "bad-value");
    this.billing.spend(FUEL_PER_ARRAY * 3 + bytes.length / BYTES_PER_UNIT.given);
    const buffer = isColumn ? borrowBuffer(bytes.length) : new ArrayBuffer(bytes.length);
    new Uint8Array(buffer).set(bytes);
    this.onGiven?.(buffer, bytes.length);
    const Type = globalThis[name];
    return new Type(buffer, 0, bytes.length / Type.BYTES_PER_ELEMENT);
  }

  private readFile(path: string, asText: boolean): Handle {
    const { machine, sources, billing } = this;
    billing.spend(FUEL_PER_ARRAY + sources.paths.length);
    if (!sources.paths.includes(path)) throw new ModyardError("bad-import", "The mod has no such file.");
    const bytes = sources.bytes(path);
    if (!asText) return machine.newString(String(this.offer([bytes])));
    billing.spend(bytes.length / BYTES_PER_UNIT.text);
    return machine.values.newString(sources.text(path));
  }

  private check(bytes: number, code: string): void {
    const { valueBytes } = this.limits;
    if (bytes > valueBytes)
      throw new ModyardError(
        code,
        `The typed arrays have ${bytes} bytes, and the limit (valueBytes) is ${valueBytes}.`,
      );
  }
}
