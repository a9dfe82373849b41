import { ALIKE_FLAG, TALLY_FIELDS, TALLY_WORLDS } from "./layout";
import { word } from "./machine";

function sumOf(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

/** NaN is left out of the least and the most, and spoils the sums. */
function add(tally: usize, least: f64, most: f64, sum: f64, squares: f64): void {
  if (least < load<f64>(tally)) store<f64>(tally, least);
  if (most > load<f64>(tally, 8)) store<f64>(tally, most, 8);
  store<f64>(tally, load<f64>(tally, 16) + sum, 16);
  store<f64>(tally, load<f64>(tally, 24) + squares, 24);
}

/** Sums are taken of the distance from the first lane, which keeps them accurate and leaves its repeats out. */
function addTile(tally: usize, column: usize, worlds: f64): void {
  const first = v128.load32_splat(column);
  let least = f32x4.splat(Infinity);
  let most = f32x4.splat(-Infinity);
  let sum = f32x4.splat(0);
  let squares = sum;
  for (let at: usize = 0; at < <usize>(TALLY_WORLDS << 2); at += 16) {
    const values = v128.load(column + at);
    const distance = f32x4.sub(values, first);
    least = f32x4.pmin(least, values);
    most = f32x4.pmax(most, values);
    sum = f32x4.add(sum, distance);
    squares = f32x4.add(squares, f32x4.mul(distance, distance));
  }
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  const origin = <f64>f32x4.extract_lane(first, 0);
  const offset = sumOf(sum);
  const total = offset + origin * worlds;
  add(
    tally,
    f32x4.extract_lane(least, 0),
    f32x4.extract_lane(most, 0),
    total,
    sumOf(squares) + origin * (offset + total),
  );
}

/** Adds the first tile of each column to its tally. Lanes past `worlds` must repeat the first. */
export function tallyRules(columns: usize, count: i32, tallies: usize, worlds: f64): void {
  for (let index = 0; index < count; index++, tallies += TALLY_FIELDS << 3) {
    const column: usize = word(columns, index);
    if (column & ALIKE_FLAG) {
      const value = <f64>load<f32>(column - ALIKE_FLAG);
      inline.always(add(tallies, value, value, value * worlds, value * value * worlds));
    } else {
      addTile(tallies, column, worlds);
    }
  }
}
