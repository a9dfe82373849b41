import { NO_FIT, POSITION_Y_SHIFT } from "./layout";

/** The first position in a small grid, whose free cells come two rows to an argument. */
export function firstFitSmall(a: i32, b: i32, c: i32, d: i32, width: i32, height: i32): i32 {
  let starts = i32x4(a, b, c, d);
  const none = i16x8.splat(0);
  for (let row = 1; row < height; row++)
    starts = v128.and(starts, i16x8.shuffle(starts, none, 1, 2, 3, 4, 5, 6, 7, 8));
  for (let column = 1; column < width; column++) starts = v128.and(starts, i16x8.shr_u(starts, 1));
  const upper = i64x2.extract_lane(starts, 0);
  const bit = select(<i32>ctz(upper), 64 + <i32>ctz(i64x2.extract_lane(starts, 1)), upper != 0);
  return select(NO_FIT, ((bit >> 4) << POSITION_Y_SHIFT) | (bit & 15), bit == 128);
}
