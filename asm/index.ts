export * from "./fit/index";
export * from "./pack/index";
export * from "./rules/index";

/** Reserves memory aligned to 16 bytes. It is not zeroed, and the host's views of memory may go stale. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function release(pointer: usize): void {
  heap.free(pointer);
}
