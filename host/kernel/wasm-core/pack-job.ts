import { GRID_PADDING_BYTES, ITEM_HEIGHT_SHIFT, ITEM_SIDE_MASK, NO_FIT } from "../../../asm/fit/layout.js";
import type { CoreInstance, Steps } from "./instance.js";

interface PackExports {
  packCreate(
    grid: number,
    width: number,
    height: number,
    kinds: number,
    kindCount: number,
    seed: number,
  ): number;
  packRun(solver: number, iterations: number): number;
  packIsImpossible(solver: number): number;
  packFinish(solver: number, output: number): number;
  packFree(solver: number): void;
}

export interface PackInput {
  width: number;
  height: number;
  /** The grid's words, then `count` items. */
  data: Int32Array;
  count: number;
  seed: number;
  iterations: number;
  timeMs: number;
}

export interface PackOutput {
  positions: Int32Array;
  /** Whether it is proven that no layout holds every item. */
  impossible: boolean;
}

/** The solver has no clock, so it runs in slices, and the time is read between them. */
const SLICE_ITERATIONS = 25;
const SLICES_PER_STEP = 80;

function areaOf(item: number): number {
  return (item & ITEM_SIDE_MASK) * ((item >> ITEM_HEIGHT_SHIFT) & ITEM_SIDE_MASK);
}

/** Each distinct item with the indices that have it, largest first, and then tallest. */
function kindsOf(items: Int32Array): [item: number, indices: number[]][] {
  const kinds = new Map<number, number[]>();
  items.forEach((item, index) => kinds.get(item)?.push(index) ?? kinds.set(item, [index]));
  return [...kinds].sort(([a], [b]) => areaOf(b) - areaOf(a) || b - a);
}

export function* packJob(core: CoreInstance, input: PackInput): Steps<PackOutput> {
  const deadline = performance.now() + input.timeMs;
  const { width, height, data, count, seed, iterations } = input;
  const wasm = core.exports<PackExports>();
  const words = data.subarray(0, data.length - count);
  const kinds = kindsOf(data.subarray(words.length));

  const grid = core.allocate(words.byteLength + (kinds.length + count) * 8 + GRID_PADDING_BYTES);
  const kindList = grid + words.byteLength;
  const output = kindList + kinds.length * 8;
  core.i32.set(words, grid >>> 2);
  kinds.forEach(([item, indices], kind) => core.i32.set([item, indices.length], (kindList >>> 2) + kind * 2));
  const solver = wasm.packCreate(grid, width, height, kindList, kinds.length, seed);
  core.refreshViews();
  try {
    for (let slice = 1, done = 0; done < iterations; slice++) {
      done = Math.min(iterations, done + SLICE_ITERATIONS);
      if (wasm.packRun(solver, done) || performance.now() >= deadline) break;
      if (slice % SLICES_PER_STEP === 0) yield;
    }
    const positions = new Int32Array(count).fill(NO_FIT);
    const unplaced = kinds.map(([, indices]) => indices.values());
    const start = output >>> 2;
    for (let at = start, end = start + wasm.packFinish(solver, output) * 2; at < end; at += 2) {
      positions[unplaced[core.i32[at]!]!.next().value!] = core.i32[at + 1]!;
    }
    return { positions, impossible: wasm.packIsImpossible(solver) !== 0 };
  } finally {
    wasm.packFree(solver);
    core.release(grid);
  }
}
