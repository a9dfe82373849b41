import { TALLY_FIELDS, TILE_BYTES } from "./layout";
import { word } from "./machine";

function sumOf(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

/**
 * Adds the first tile of each column to its tally. Lanes past `worlds` must repeat the first. Sums are taken
 * of the distance from that first lane, which keeps them accurate and leaves the repeats out.
 */
export function tallyRules(columns: usize, count: i32, tallies: usize, worlds: f64): void {
  for (let index = 0; index < count; index++, tallies += TALLY_FIELDS << 3) {
    const column: usize = word(columns, index);
    const first = v128.load32_splat(column);
    let least = first;
    let most = first;
    let sum = f32x4.splat(0);
    let squares = sum;
    for (let at = column; at < column + TILE_BYTES; at += 16) {
      const values = v128.load(at);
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
    store<f64>(tallies, min(load<f64>(tallies), f32x4.extract_lane(least, 0)));
    store<f64>(tallies, max(load<f64>(tallies, 8), f32x4.extract_lane(most, 0)), 8);
    store<f64>(tallies, load<f64>(tallies, 16) + offset + origin * worlds, 16);
    store<f64>(
      tallies,
      load<f64>(tallies, 24) + sumOf(squares) + origin * (2 * offset + origin * worlds),
      24,
    );
  }
}
