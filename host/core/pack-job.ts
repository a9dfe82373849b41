import { FitStage } from "./fit-stage.js";
import type { CoreInstance } from "./instance.js";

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

/** First fit, in the order given. */
export function packJob(core: CoreInstance, { width, height, data, count }: PackInput): PackOutput {
  const pointer = core.allocate(data.byteLength + 16);
  const items = (pointer >>> 2) + data.length - count;
  core.i32.set(data, pointer >>> 2);
  FitStage.of(core).wasm.fitInTurn(pointer, width, height, items * 4, count);
  const positions = core.i32.slice(items, items + count);
  core.release(pointer);
  return { positions, impossible: false };
}
