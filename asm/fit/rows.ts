/** The base 2 logarithm of the bytes in one row. */
export function rowShift(width: i32): i32 {
  return max(2, 29 - clz(width - 1));
}

/** The bits of columns `from` to `to` (exclusive) that lie in the word starting at column `base`. */
function spanMask(from: i32, to: i32, base: i32): u32 {
  return (u32.MAX_VALUE << max(from - base, 0)) & (u32.MAX_VALUE >> max(base + 32 - to, 0));
}

/** Whether a rectangle, which must lie inside the grid, covers no taken cell. */
export function fitsAt(grid: usize, gridWidth: i32, x: i32, y: i32, width: i32, height: i32): bool {
  const shift = rowShift(gridWidth);
  for (let base = x & ~31; base < x + width; base += 32) {
    const mask = spanMask(x, x + width, base);
    for (let row = y; row < y + height; row++) {
      if (load<u32>(grid + (row << shift) + (base >> 3)) & mask) return false;
    }
  }
  return true;
}

/** Marks a rectangle of free cells as taken. */
export function take(grid: usize, gridWidth: i32, x: i32, y: i32, width: i32, height: i32): void {
  const shift = rowShift(gridWidth);
  for (let base = x & ~31; base < x + width; base += 32) {
    const mask = spanMask(x, x + width, base);
    for (let row = y; row < y + height; row++) {
      const word = grid + (row << shift) + (base >> 3);
      store<u32>(word, load<u32>(word) | mask);
    }
  }
}
