import { type Addresses, Machine, type MachineOwner } from "./machine.js";
import { ADDRESS } from "./pinned.js";

/** All of an instance's state between two calls. */
export interface Snapshot {
  /** The static data. After it comes 1 MiB of C stack, which need not be copied, and the heap. */
  data: Uint8Array;
  heap: Uint8Array;
  /** Also the top of the C stack. */
  heapStart: number;
}

/** It lies in `room` if it fits there, which is several times quicker than fresh memory. */
export function snapshotOf({ bytes, meter }: Machine, heapStart: number, room?: Uint8Array): Snapshot {
  const [dataEnd, heap] = [ADDRESS.__data_end, bytes.subarray(heapStart, meter.heapEnd())];
  const end = dataEnd + heap.length;
  const copy = room && room.length >= end ? room : new Uint8Array(end);
  copy.set(bytes.subarray(0, dataEnd));
  copy.set(heap, dataEnd);
  return { data: copy.subarray(0, dataEnd), heap: copy.subarray(dataEnd, end), heapStart };
}

/** Puts any instance, even one that has trapped, in that state. Says whether the platform had the room. */
export function restore(machine: Machine, { data, heap, heapStart }: Snapshot): boolean {
  const end = heapStart + heap.length;
  if (end > machine.bytes.length && !machine.growTo(end)) return false;
  machine.bytes.set(data);
  machine.bytes.set(heap, heapStart);
  machine.meter.setStackPointer(heapStart);
  return true;
}

/** A new instance in that state. Throws a RangeError if the platform has no room for it. */
export async function startMachine(
  from: Snapshot & { engine: WebAssembly.Module; at: Addresses },
  heapLimit: number,
  bytesAbove: number,
  owner: MachineOwner,
): Promise<Machine> {
  const machine = await Machine.create(from.engine, heapLimit, bytesAbove, owner);
  if (!restore(machine, from)) throw new RangeError("its memory cannot grow");
  machine.at = from.at;
  machine.takeViews();
  return machine;
}
