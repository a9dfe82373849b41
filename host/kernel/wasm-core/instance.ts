interface MemoryExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  release(pointer: number): void;
}

/** One instance of the AssemblyScript core. The host holds one for single queries, and each worker another. */
export class CoreInstance {
  /** Views of the core's memory. `allocate` replaces them when memory grows, so do not keep them across it. */
  u8!: Uint8Array;
  i32!: Int32Array;
  f32!: Float32Array;
  private readonly wasm: MemoryExports;

  constructor(instance: WebAssembly.Instance) {
    this.wasm = instance.exports as unknown as MemoryExports;
    this.refreshViews();
  }

  static async create(module: WebAssembly.Module): Promise<CoreInstance> {
    return new CoreInstance(await WebAssembly.instantiate(module, {}));
  }

  /** The functions of one part of asm/, as that part's binding declares them. */
  exports<Functions>(): Functions {
    return this.wasm as Functions;
  }

  /** Reserves zeroed memory, aligned to 16 bytes. */
  allocate(bytes: number): number {
    const pointer = this.wasm.allocate(bytes) >>> 0;
    this.refreshViews();
    this.u8.fill(0, pointer, pointer + bytes);
    return pointer;
  }

  release(pointer: number): void {
    this.wasm.release(pointer);
  }

  /** To be called straight after a function of the core that allocates. */
  refreshViews(): void {
    const { buffer } = this.wasm.memory;
    if (this.u8?.buffer === buffer) return;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
  }
}

/**
 * A long job may be a generator that yields every few milliseconds. A worker runs it without a break; where
 * there is no worker, the game's own thread gets its turn at each yield.
 */
export type Steps<Output> = Generator<void, Output, void>;

/** Takes all the steps in one go. */
export function finish<Output>(steps: Steps<Output>): Output {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
