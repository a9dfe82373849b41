import { run } from "./interpreter";
import { HEADER_CODE, HEADER_TILE_BYTES } from "./layout";
import { enter, focus, word } from "./machine";
import { mix } from "./random";
import { writeItems, writeString } from "./text";

export { tallyRules } from "./tally";

export function stepWorld(machine: usize, step: i32): void {
  enter(machine, step);
  run<f32>(run<f32>(word(machine, HEADER_CODE), 0, 4), 0, 4);
}

export function stepTiles(machine: usize, step: i32, tiles: i32): void {
  enter(machine, step);
  const code = run<f32>(word(machine, HEADER_CODE), 0, 4);
  const bytes = word(machine, HEADER_TILE_BYTES);
  for (let tile = 0; tile < tiles; tile++) run<v128>(code, tile * bytes, bytes);
}

/** What a world's seed register holds. */
export function scrambleSeed(seed: u32): u32 {
  return mix(seed + 1);
}

function look(machine: usize, world: i32): void {
  const offset: usize = world << 2;
  const lane = offset % word(machine, HEADER_TILE_BYTES);
  enter(machine, 0);
  focus(offset - lane, lane);
}

export function writeRuleItems(machine: usize, world: i32, text: u32): i32 {
  look(machine, world);
  return writeItems(text);
}

export function writeRuleString(machine: usize, world: i32, text: u32): i32 {
  look(machine, world);
  return writeString(text, 0);
}
