/** ArrayBuffers over memory that the host manages. */
import type { Handle } from "./exports.js";
import type { Machine } from "./machine.js";
import { JS_CLASS, JSArrayBuffer, JSObject, JSTypedArray } from "./pinned.js";
import { classOf, load } from "./values.js";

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
