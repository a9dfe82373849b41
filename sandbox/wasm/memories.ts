import type { Handle } from "../engine/exports.js";
import { PAGE_BYTES } from "../engine/machine.js";
import { detachBuffer, lendBuffer } from "../engine/lending.js";
import type { Port } from "../extras/extra.js";
import { FUEL } from "./prices.js";

const MOST_PAGES = 65_536;
const word = (): WebAssembly.Global => new WebAssembly.Global({ value: "i32", mutable: true });

/** A module's memory: a stretch of the engine's. Modules import the two globals, which say the same as the two numbers. */
export class Memory {
  start = 0;
  bytes = 0;
  readonly place = { base: word(), size: word() };
  /** The guest's ArrayBuffer, until the memory grows. */
  buffer: Handle = 0;

  constructor(readonly mostPages: number | undefined) {}
}

/**
 * The memories of one mod's modules. One lies above all that the engine's heap may take, where the platform checks its
 * bounds for nothing. The others are blocks of that heap. Together with the heap they stay within `memoryMiB`.
 */
export class Memories {
  /** Where the one on top starts, if there is room for it. */
  readonly topStart: number | undefined;
  top: Memory | undefined;
  bytes = 0;
  private readonly all: Memory[] = [];

  constructor(private readonly port: Port) {
    this.topStart = port.machine.bytesAbove > 0 ? port.machine.heapLimit : undefined;
  }

  get topIsFree(): boolean {
    return this.topStart !== undefined && !this.top;
  }

  /** Undefined if the mod has not the room. */
  create(pages: number, mostPages: number | undefined, onTop: boolean): Memory | undefined {
    const memory = new Memory(mostPages);
    if (!this.resize(memory, pages * PAGE_BYTES, onTop)) return undefined;
    if (onTop) this.top = memory;
    this.all.push(memory);
    return memory;
  }

  /** Says what kept it from growing, if anything did. */
  grow(memory: Memory, pages: number): "maximum" | "limit" | undefined {
    const wanted = memory.bytes / PAGE_BYTES + pages;
    if (wanted > (memory.mostPages ?? MOST_PAGES)) return "maximum";
    return this.resize(memory, wanted * PAGE_BYTES, memory === this.top) ? undefined : "limit";
  }

  bufferOf(memory: Memory): Handle {
    const { machine } = this.port;
    memory.buffer ||= lendBuffer(machine, memory.start, memory.bytes);
    return machine.c.QTS_DupValuePointer(machine.at.context, memory.buffer);
  }

  /** For when the engine's heap is put back to how it is now, and with it the guest's buffers. */
  markBuffers(): () => void {
    const buffers = this.all.map(({ buffer }) => buffer);
    return () => buffers.forEach((buffer, i) => (this.all[i]!.buffer = buffer));
  }

  private resize(memory: Memory, bytes: number, onTop: boolean): boolean {
    const { machine, billing } = this.port;
    const added = bytes - memory.bytes;
    if (
      added >
      machine.heapLimit - (onTop ? machine.meter.heapEnd() : machine.meter.heapInUse(machine.at.runtime))
    )
      return false;
    billing.spend(FUEL.request + added / FUEL.newBytesPerUnit);
    let start = this.topStart!;
    if (onTop) {
      if (!machine.growTo(start + bytes)) return false;
      machine.heapLimit -= added;
    } else {
      machine.mayRefuse = true;
      const fuel = machine.offMeter(
        () => (start = machine.meter.resize(machine.at.runtime, memory.start, bytes || 1)),
      );
      machine.mayRefuse = false;
      // The allocator has paid for new heap, as the mod has above. What remains is the cost of moving the block.
      billing.charge(Math.max(fuel - added / 8, 0) >> 2);
      if (!start) return false;
    }
    // Also where it is zero already: the page faults are paid for now, and must not come later.
    machine.bytes.fill(0, start + memory.bytes, start + bytes);
    this.bytes += added;
    memory.place.base.value = memory.start = start;
    memory.place.size.value = memory.bytes = bytes;
    const { buffer } = memory;
    memory.buffer = 0;
    if (buffer) {
      billing.charge(detachBuffer(machine, buffer));
      machine.free(buffer);
    }
    return true;
  }
}
