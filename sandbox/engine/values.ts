/** Reads and makes the engine's strings and buffers in its memory, at the speed of a copy. */
import type { Handle } from "./exports.js";
import type { Machine } from "./machine.js";
import {
  JS_CLASS,
  JS_TAG,
  JSArrayBuffer,
  JSObject,
  JSString,
  JSTypedArray,
  TYPED_ARRAY_CLASSES,
} from "./pinned.js";

const ARRAY_NAMES = TYPED_ARRAY_CLASSES.split(" ").map((name) => `${name}Array`);
const ELEMENT_BYTES = ARRAY_NAMES.map((name) => Number(/\d+/.exec(name)) / 8);
const WIDE = 1 << 31;
const CHARS_AT_ONCE = 8192;

const load = ({ words }: Machine, address: number): number => words[address >> 2]!;
const classOf = (machine: Machine, object: number): number =>
  load(machine, object + JSObject.class_id) >>> 16;

function arrayClassOf(machine: Machine, value: Handle): number {
  return machine.tagOf(value) === JS_TAG.OBJECT
    ? classOf(machine, machine.lowOf(value)) - JS_CLASS.UINT8C_ARRAY
    : -1;
}

/** Such as "Float32Array", or undefined for a value that is no typed array. */
export function arrayNameOf(machine: Machine, value: Handle): string | undefined {
  return ARRAY_NAMES[arrayClassOf(machine, value)];
}

/** A view of a typed array's bytes, good until the engine next runs. Any other value has none. */
export function bytesOf(machine: Machine, value: Handle): Uint8Array {
  const size = ELEMENT_BYTES[arrayClassOf(machine, value)];
  if (size === undefined) return new Uint8Array(0);
  const object = machine.lowOf(value);
  const start = load(machine, object + JSObject.ptr);
  return machine.bytes.subarray(start, start + load(machine, object + JSObject.count) * size);
}

/** A view of the UTF-16 units of a string, which the guest must have made flat. */
export function unitsOf(machine: Machine, value: Handle): Uint8Array | Uint16Array {
  if (machine.tagOf(value) !== JS_TAG.STRING) return new Uint8Array(0);
  const string = machine.lowOf(value);
  const length = load(machine, string + JSString.len);
  return new (length & WIDE ? Uint16Array : Uint8Array)(
    machine.memory.buffer,
    string + JSString.u,
    length & ~WIDE,
  );
}

export function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += CHARS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + CHARS_AT_ONCE));
  return text;
}

/** Unlike `Machine.newString`, this keeps zeros and lone surrogates, and the engine does no work for each character. */
export function newExactString(machine: Machine, text: string): Handle {
  const wide = /[\u0100-\uffff]/.test(text);
  const bytes = JSString.u + (wide ? text.length * 2 : text.length + 1);
  const string = machine.meter.resize(machine.at.runtime, 0, bytes);
  const handle = machine.c.malloc(8);
  const { words } = machine;
  machine.bytes.fill(0, string, string + bytes);
  words[(string + JSString.ref_count) >> 2] = 1;
  words[(string + JSString.len) >> 2] = text.length | (wide ? WIDE : 0);
  words.set([string, JS_TAG.STRING], handle >> 2);
  const units = unitsOf(machine, handle);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return handle;
}

/** An ArrayBuffer over memory that the engine will never free. */
export function lendBuffer(machine: Machine, start: number, bytes: number): Handle {
  const handle = machine.c.QTS_NewArrayBuffer(machine.at.context, start, bytes);
  const buffer = load(machine, machine.lowOf(handle) + JSObject.array_buffer);
  machine.words[(buffer + JSArrayBuffer.free_func) >> 2] = 0;
  return handle;
}

/** Empties a lent buffer and its views, as `JS_DetachArrayBuffer` does, and counts the views. No script runs. */
export function detachBuffer(machine: Machine, handle: Handle): number {
  const { words } = machine;
  const buffer = load(machine, machine.lowOf(handle) + JSObject.array_buffer);
  machine.bytes[buffer + JSArrayBuffer.detached] = 1;
  words[(buffer + JSArrayBuffer.byte_length) >> 2] = words[(buffer + JSArrayBuffer.data) >> 2] = 0;
  const head = buffer + JSArrayBuffer.array_list;
  let count = 0;
  // The bound holds even if a script has damaged the list.
  for (
    let view = head;
    (view = load(machine, view + JSTypedArray.next)) !== head && count < words.length / 8;
    count++
  ) {
    const object = load(machine, view + JSTypedArray.obj);
    if (classOf(machine, object) !== JS_CLASS.DATAVIEW)
      words[(object + JSObject.ptr) >> 2] = words[(object + JSObject.count) >> 2] = 0;
  }
  return count;
}
