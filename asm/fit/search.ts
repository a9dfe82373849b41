// Each search merges the rows that the item would cover, then shifts the free bits onto themselves until only the
// starts of runs as wide as the item are left. The run length doubles with each shift.
import { NO_FIT, POSITION_Y_SHIFT } from "./layout";

/** Four rows at a time. */
function searchNarrow(grid: usize, gridWidth: i32, lastY: i32, width: i32, height: i32): i32 {
  const inside = i32x4.splat(-1 >>> (32 - gridWidth));
  for (let y = 0; y <= lastY; y += 4) {
    const top = grid + (y << 2);
    let taken = v128.load(top);
    for (let row = 1; row < height; row++) taken = v128.or(taken, v128.load(top + (row << 2)));
    let starts = v128.andnot(inside, taken);
    let run = 1;
    for (; run * 2 < width; run *= 2) starts = v128.and(starts, i32x4.shr_u(starts, run));
    starts = v128.and(starts, i32x4.shr_u(starts, width - run));
    if (!v128.any_true(starts)) continue;
    const lane = ctz(~i32x4.bitmask(i32x4.eq(starts, i32x4.splat(0))));
    if (y + lane > lastY) break;
    const half = lane & 2 ? i64x2.extract_lane(starts, 1) : i64x2.extract_lane(starts, 0);
    return ((y + lane) << POSITION_Y_SHIFT) | ((<i32>ctz(half)) & 31);
  }
  return NO_FIT;
}

/** Two rows at a time. */
function searchMedium(grid: usize, gridWidth: i32, lastY: i32, width: i32, height: i32): i32 {
  const inside = i64x2.splat(u64.MAX_VALUE >> (64 - gridWidth));
  for (let y = 0; y <= lastY; y += 2) {
    const top = grid + (y << 3);
    let taken = v128.load(top);
    for (let row = 1; row < height; row++) taken = v128.or(taken, v128.load(top + (row << 3)));
    let starts = v128.andnot(inside, taken);
    let run = 1;
    for (; run * 2 < width; run *= 2) starts = v128.and(starts, i64x2.shr_u(starts, run));
    starts = v128.and(starts, i64x2.shr_u(starts, width - run));
    if (!v128.any_true(starts)) continue;
    const upper = i64x2.extract_lane(starts, 0);
    if (upper) return (y << POSITION_Y_SHIFT) | (<i32>ctz(upper));
    if (y < lastY) return ((y + 1) << POSITION_Y_SHIFT) | (<i32>ctz(i64x2.extract_lane(starts, 1)));
  }
  return NO_FIT;
}

/** One row at a time, in words of 64 bits, carrying the run of free cells that ends each word into the next. */
function searchWide(grid: usize, gridWidth: i32, lastY: i32, width: i32, height: i32): i32 {
  const shift = gridWidth <= 128 ? 4 : 5;
  for (let y = 0; y <= lastY; y++) {
    let carried = 0;
    for (let base = 0; base < gridWidth; base += 64) {
      const top = grid + (y << shift) + (base >> 3);
      let free = u64.MAX_VALUE >> max(base + 64 - gridWidth, 0);
      for (let row = 0; row < height && free; row++) free &= ~load<u64>(top + (row << shift));
      if (carried + <i32>ctz(~free) >= width) return (y << POSITION_Y_SHIFT) | (base - carried);
      carried = free == u64.MAX_VALUE ? carried + 64 : <i32>clz(~free);
      if (width >= 64 || !free) continue;
      let run = 1;
      for (; run * 2 < width; run *= 2) free &= free >> run;
      free &= free >> (width - run);
      if (free) return (y << POSITION_Y_SHIFT) | (base + <i32>ctz(free));
    }
  }
  return NO_FIT;
}

/** The first position, row by row, where the rectangle covers no taken cell. */
export function search(grid: usize, gridWidth: i32, gridHeight: i32, width: i32, height: i32): i32 {
  if (width > gridWidth) return NO_FIT;
  const lastY = gridHeight - height;
  if (gridWidth <= 32) return searchNarrow(grid, gridWidth, lastY, width, height);
  if (gridWidth <= 64) return searchMedium(grid, gridWidth, lastY, width, height);
  return searchWide(grid, gridWidth, lastY, width, height);
}
