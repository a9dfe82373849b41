// Each search merges the rows that the item would cover, then shifts the free bits onto themselves until only the
// starts of runs as wide as the item are left. The run length doubles with each shift.
import { NO_FIT, POSITION_Y_SHIFT } from "./layout";
import { rowShift } from "./rows";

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

/** Of the 128 columns from `base`, those that the grid has. */
function columnsFrom(base: i32, gridWidth: i32): v128 {
  const low = gridWidth - base;
  const high = low - 64;
  return i64x2(
    low > 0 ? u64.MAX_VALUE >> max(64 - low, 0) : 0,
    high > 0 ? u64.MAX_VALUE >> max(64 - high, 0) : 0,
  );
}

/** Shifts 128 bits down by 1 to 63, taking the bits that come in from `above`. */
function shiftDown(bits: v128, above: v128, count: i32): v128 {
  return v128.or(i64x2.shr_u(bits, count), i64x2.shl(i64x2.shuffle(bits, above, 1, 2), 64 - count));
}

function firstBit(bits: v128): i32 {
  const low = i64x2.extract_lane(bits, 0);
  return low ? <i32>ctz(low) : 64 + <i32>ctz(i64x2.extract_lane(bits, 1));
}

/** One row at a time, in two vectors. */
function searchWide(grid: usize, gridWidth: i32, lastY: i32, width: i32, height: i32): i32 {
  const shift = rowShift(gridWidth);
  const insideLeft = columnsFrom(0, gridWidth);
  const insideRight = columnsFrom(128, gridWidth);
  for (let y = 0; y <= lastY; y++) {
    let left = insideLeft;
    let right = insideRight;
    for (let row = 0; row < height; row++) {
      const at = grid + ((y + row) << shift);
      left = v128.andnot(left, v128.load(at));
      right = v128.andnot(right, v128.load(at, 16));
      if ((row & 7) == 7 && !v128.any_true(v128.or(left, right))) break;
    }
    for (let run = 1; run < width;) {
      const count = min(min(run, width - run), 63);
      left = v128.and(left, shiftDown(left, right, count));
      right = v128.and(right, shiftDown(right, i64x2.splat(0), count));
      run += count;
    }
    if (!v128.any_true(v128.or(left, right))) continue;
    return (y << POSITION_Y_SHIFT) | (v128.any_true(left) ? firstBit(left) : 128 + firstBit(right));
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
