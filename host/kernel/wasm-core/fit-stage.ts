import { GRID_PADDING_BYTES, MAX_GRID_SIDE } from "../../../asm/fit/layout.js";
import type { CoreInstance } from "./instance.js";

interface FitExports {
  fitsAt(grid: number, gridWidth: number, x: number, y: number, width: number, height: number): number;
  firstFit(grid: number, gridWidth: number, gridHeight: number, item: number): number;
  firstFitSmall(a: number, b: number, c: number, d: number, width: number, height: number): number;
  fitInTurn(grid: number, gridWidth: number, gridHeight: number, items: number, count: number): void;
}

/** Up to this many words, a loop is quicker than a call of `set`. */
const SHORT_COPY_WORDS = 16;

const stages = new WeakMap<CoreInstance, FitStage>();

/**
 * The one place in an instance's memory where grids are searched. A grid is copied here for each query,
 * so grids are ordinary garbage-collected objects that nobody has to free.
 */
export class FitStage {
  readonly wasm: FitExports;
  readonly pointer: number;

  private constructor(private readonly core: CoreInstance) {
    this.wasm = core.exports<FitExports>();
    this.pointer = core.allocate((MAX_GRID_SIDE * MAX_GRID_SIDE) / 8 + GRID_PADDING_BYTES);
  }

  static of(core: CoreInstance): FitStage {
    if (!stages.has(core)) stages.set(core, new FitStage(core));
    return stages.get(core)!;
  }

  firstFit(words: Int32Array, width: number, height: number, item: number): number {
    if (words.length > SHORT_COPY_WORDS) this.core.i32.set(words, this.pointer >>> 2);
    else this.loadPart(words, 0, words.length);
    return this.wasm.firstFit(this.pointer, width, height, item);
  }

  loadPart(words: Int32Array, from: number, to: number): void {
    const memory = this.core.i32;
    const start = this.pointer >>> 2;
    for (let i = from; i < to; i++) memory[start + i] = words[i]!;
  }
}
