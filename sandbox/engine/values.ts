import type { CFunctions, Handle, Meter } from "./exports.js";
import { JS_CLASS, JS_TAG, JSObject, JSString, TYPED_ARRAY_CLASSES } from "./pinned.js";

/** What this needs of a machine. */
interface Heap {
  c: CFunctions;
  meter: Meter;
  at: { runtime: number };
  bytes: Uint8Array;
  words: Int32Array;
  tagOf(value: Handle): number;
  lowOf(value: Handle): number;
}

const ARRAY_NAMES = TYPED_ARRAY_CLASSES.split(" ").map((name) => `${name}Array`);
const ELEMENT_BYTES = ARRAY_NAMES.map((name) => Number(/\d+/.exec(name)) / 8);
const WIDE = 1 << 31;
const CHARS_AT_ONCE = 8192;

export const load = ({ words }: Heap, address: number): number => words[address >> 2]!;
export const classOf = (heap: Heap, object: number): number => load(heap, object + JSObject.class_id) >>> 16;

export function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += CHARS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + CHARS_AT_ONCE));
  return text;
}

/** Reads and makes the engine's strings and typed arrays in its memory, at the speed of a copy. */
export class Values {
  constructor(private readonly heap: Heap) {}

  /** Such as "Float32Array", or undefined for a value that is no typed array. */
  arrayNameOf(value: Handle): string | undefined {
    return ARRAY_NAMES[this.arrayClassOf(value)];
  }

  /** A view of a typed array's bytes, good until the engine next runs. Any other value has none. */
  bytesOf(value: Handle): Uint8Array {
    const { heap } = this;
    const size = ELEMENT_BYTES[this.arrayClassOf(value)];
    if (size === undefined) return new Uint8Array(0);
    const object = heap.lowOf(value);
    const start = load(heap, object + JSObject.ptr);
    return heap.bytes.subarray(start, start + load(heap, object + JSObject.count) * size);
  }

  /** A view of the UTF-16 units of a string, which the guest must have made flat. */
  unitsOf(value: Handle): Uint8Array | Uint16Array {
    const { heap } = this;
    if (heap.tagOf(value) !== JS_TAG.STRING) return new Uint8Array(0);
    const string = heap.lowOf(value);
    const length = load(heap, string + JSString.len);
    return new (length & WIDE ? Uint16Array : Uint8Array)(
      heap.bytes.buffer as ArrayBuffer,
      string + JSString.u,
      length & ~WIDE,
    );
  }

  /** Unlike `Machine.newString`, this keeps zeros and lone surrogates, and the engine does no work for each character. */
  newString(text: string): Handle {
    const { heap } = this;
    const wide = /[\u0100-\uffff]/.test(text);
    const bytes = JSString.u + (wide ? text.length * 2 : text.length + 1);
    const string = heap.meter.resize(heap.at.runtime, 0, bytes);
    const handle = heap.c.malloc(8);
    const { words } = heap;
    heap.bytes.fill(0, string, string + bytes);
    words[(string + JSString.ref_count) >> 2] = 1;
    words[(string + JSString.len) >> 2] = text.length | (wide ? WIDE : 0);
    words.set([string, JS_TAG.STRING], handle >> 2);
    const units = this.unitsOf(handle);
    for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
    return handle;
  }

  private arrayClassOf(value: Handle): number {
    const { heap } = this;
    return heap.tagOf(value) === JS_TAG.OBJECT
      ? classOf(heap, heap.lowOf(value)) - JS_CLASS.UINT8C_ARRAY
      : -1;
  }
}
