import { COLUMN_FLAG, HEADER_STEP_SECONDS, HEADER_STRIDE } from "./layout";

/** The machine that is running, and where it is. Nothing in the core calls out, so runs never nest. */
export let header: usize = 0;
export let now: i32 = 0;
export let stride: i32 = 0;
/** The offset of the current world in a column, and in a shared register. */
let inColumn: usize = 0;
let inTile: usize = 0;

export function enter(machine: usize, step: i32): void {
  header = machine;
  now = step;
  stride = word(machine, HEADER_STRIDE);
}

export function focus(tile: usize, lane: usize): void {
  inColumn = tile + lane;
  inTile = lane;
}

export function word(words: usize, index: i32): u32 {
  return load<u32>(words + (index << 2));
}

/** Where an operand keeps the current world's value. */
export function addressOf(operand: usize): usize {
  return (operand & ~COLUMN_FLAG) + select<usize>(inColumn, inTile, operand & COLUMN_FLAG);
}

export function secondsOf(steps: f32): f32 {
  return <f32>(<f64>steps * load<f64>(header + (HEADER_STEP_SECONDS << 2)));
}
