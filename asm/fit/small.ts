import {
  ITEM_HEIGHT_SHIFT,
  ITEM_SIDE_MASK,
  ITEM_TURNS,
  NO_FIT,
  POSITION_ROTATED,
  POSITION_Y_SHIFT,
} from "./layout";

function searchSmall(starts: v128, width: i32, height: i32): i32 {
  const none = i16x8.splat(0);
  for (let row = 1; row < height; row++)
    starts = v128.and(starts, i16x8.shuffle(starts, none, 1, 2, 3, 4, 5, 6, 7, 8));
  for (let column = 1; column < width; column++) starts = v128.and(starts, i16x8.shr_u(starts, 1));
  const upper = i64x2.extract_lane(starts, 0);
  const bit = select(<i32>ctz(upper), 64 + <i32>ctz(i64x2.extract_lane(starts, 1)), upper != 0);
  return select(NO_FIT, ((bit >> 4) << POSITION_Y_SHIFT) | (bit & 15), bit == 128);
}

/** `firstFit` for a small grid, whose rows come two to an argument. */
export function firstFitSmall(
  a: i32,
  b: i32,
  c: i32,
  d: i32,
  gridWidth: i32,
  gridHeight: i32,
  item: i32,
): i32 {
  const columns = (1 << gridWidth) - 1;
  const rows = i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(<i16>gridHeight));
  const free = v128.andnot(v128.and(rows, i16x8.splat(<i16>columns)), i32x4(a, b, c, d));
  const width = item & ITEM_SIDE_MASK;
  const height = (item >> ITEM_HEIGHT_SHIFT) & ITEM_SIDE_MASK;
  const position = searchSmall(free, width, height);
  if (!(item & ITEM_TURNS) || position != NO_FIT) return position;
  return searchSmall(free, height, width) | POSITION_ROTATED;
}
