/** What the scripts of the kernel's workers share. */
import { transfer } from "comlink";

function collectBuffers(value: unknown, buffers: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
  else if (typeof value === "object" && value !== null) {
    for (const part of value instanceof Map ? value.values() : Object.values(value))
      collectBuffers(part, buffers);
  }
  return buffers;
}

/** What `run` gives. The buffers in `output` move to the game's thread rather than being copied. */
export function answerWith(output: unknown): { output: unknown } {
  return transfer({ output }, [...collectBuffers(output, new Set())]);
}
