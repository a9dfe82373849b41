import { GRID_PADDING_BYTES } from "../../../asm/fit/layout.js";
import { FitStage } from "./fit-stage.js";
import type { CoreInstance, Steps } from "./instance.js";

/** A batch is its requests end to end: each is width, height, word count and item count, then words, then items. */
export const REQUEST_HEADER_WORDS = 4;

/** Grid words times items: at worst a few milliseconds. */
const WORK_PER_STEP = 100_000;

/** Gives the batch back, with each item replaced by its position. */
export function* fitBatchJob(core: CoreInstance, batch: Int32Array): Steps<Int32Array> {
  const { wasm } = FitStage.of(core);
  const pointer = core.allocate(batch.byteLength + GRID_PADDING_BYTES);
  try {
    core.i32.set(batch, pointer >>> 2);
    let work = 0;
    for (let at = 0; at < batch.length;) {
      const words = batch[at + 2]!;
      const grid = at + REQUEST_HEADER_WORDS;
      const end = grid + words + batch[at + 3]!;
      for (let item = grid + words; item < end;) {
        const count = Math.min(end - item, Math.ceil(WORK_PER_STEP / words));
        wasm.fitInTurn(pointer + grid * 4, batch[at]!, batch[at + 1]!, pointer + item * 4, count);
        item += count;
        work += count * words;
        if (work < WORK_PER_STEP) continue;
        work = 0;
        yield;
      }
      at = end;
    }
    batch.set(core.i32.subarray(pointer >>> 2, (pointer >>> 2) + batch.length));
    return batch;
  } finally {
    core.release(pointer);
  }
}
