/** Memory that is freed all at once: each block begins with the address of the one before it. */
@unmanaged
export class Arena {
  private last: usize = 0;

  /** Not zeroed. */
  reserve(bytes: usize): usize {
    const block = heap.alloc(bytes + 16);
    store<usize>(block, this.last);
    this.last = block;
    return block + 16;
  }

  zeroed(bytes: usize): usize {
    const block = this.reserve(bytes);
    memory.fill(block, 0, bytes);
    return block;
  }

  make<T>(): T {
    return changetype<T>(this.zeroed(offsetof<T>()));
  }

  free(): void {
    for (let block = this.last; block;) {
      const before = load<usize>(block);
      heap.free(block);
      block = before;
    }
    heap.free(changetype<usize>(this));
  }
}
