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

export function snapshotOf({ bytes, meter }: Machine, heapStart: number): Snapshot {
  return {
    data: bytes.slice(0, ADDRESS.__data_end),
    heap: bytes.slice(heapStart, meter.heapEnd()),
    heapStart,
  };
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
