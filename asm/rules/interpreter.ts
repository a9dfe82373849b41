// Both modes run this code: T is f32 for one world, which uses a vector's first lane, and v128 for a tile.
import { runByLane } from "./lanes";
import { COLUMN_FLAG, HEADER_CODE, INSTRUCTION_WORDS, OP_ABS, OP_ADD, OP_AND, OP_AT_MOST, OP_CEIL, OP_COPY, OP_DIVIDE, OP_END, OP_EQUAL, OP_FLOOR, OP_LESS, OP_MAX, OP_MIN, OP_MULTIPLY, OP_NOW, OP_OR, OP_RANDOM, OP_SELECT, OP_SELECT_AT_MOST, OP_SELECT_EQUAL, OP_SELECT_LESS, OP_SUBTRACT, OP_TRUNCATE, OP_UNLESS, TILE_BYTES } from "./layout";
import { header, now, word } from "./machine";
import { drawFour, saltOf } from "./random";

// @ts-expect-error AssemblyScript allows decorators on functions.
@inline
function get<T>(address: usize): v128 {
  return isVector<T>() ? v128.load(address) : v128.load32_zero(address);
}

// @ts-expect-error AssemblyScript allows decorators on functions.
@inline
function divide(a: v128, b: v128): v128 {
  return v128.and(f32x4.div(a, b), f32x4.ne(b, f32x4.splat(0)));
}

/** `op` is a constant wherever this is inlined, so one line remains. */
// @ts-expect-error AssemblyScript allows decorators on functions.
@inline
function compute<T>(op: i32, a: usize, b: usize, c: usize, d: usize, uniform: v128): v128 {
  if (op == OP_ADD) return f32x4.add(get<T>(a), get<T>(b));
  if (op == OP_SUBTRACT) return f32x4.sub(get<T>(a), get<T>(b));
  if (op == OP_MULTIPLY) return f32x4.mul(get<T>(a), get<T>(b));
  if (op == OP_DIVIDE) return divide(get<T>(a), get<T>(b));
  if (op == OP_MIN) return f32x4.pmin(get<T>(a), get<T>(b));
  if (op == OP_MAX) return f32x4.pmax(get<T>(a), get<T>(b));
  if (op == OP_FLOOR) return f32x4.floor(get<T>(a));
  if (op == OP_CEIL) return f32x4.ceil(get<T>(a));
  if (op == OP_TRUNCATE) return f32x4.trunc(get<T>(a));
  if (op == OP_ABS) return f32x4.abs(get<T>(a));
  if (op == OP_LESS) return f32x4.lt(get<T>(a), get<T>(b));
  if (op == OP_AT_MOST) return f32x4.le(get<T>(a), get<T>(b));
  if (op == OP_EQUAL) return f32x4.eq(get<T>(a), get<T>(b));
  if (op == OP_AND) return v128.and(get<T>(a), get<T>(b));
  if (op == OP_OR) return v128.or(get<T>(a), get<T>(b));
  if (op == OP_UNLESS) return v128.andnot(get<T>(a), get<T>(b));
  if (op == OP_SELECT) return v128.bitselect(get<T>(b), get<T>(c), get<T>(a));
  if (op == OP_SELECT_LESS) return v128.bitselect(get<T>(c), get<T>(d), f32x4.lt(get<T>(a), get<T>(b)));
  if (op == OP_SELECT_AT_MOST) return v128.bitselect(get<T>(c), get<T>(d), f32x4.le(get<T>(a), get<T>(b)));
  if (op == OP_SELECT_EQUAL) return v128.bitselect(get<T>(c), get<T>(d), f32x4.eq(get<T>(a), get<T>(b)));
  if (op == OP_COPY) return get<T>(a);
  if (op == OP_RANDOM) return drawFour(get<T>(a), uniform);
  return uniform;
}

// @ts-expect-error AssemblyScript allows decorators on functions.
@inline
function operand<T>(instruction: usize, index: i32, tile: usize): usize {
  const address: usize = word(instruction, index);
  return isVector<T>() ? (address & ~COLUMN_FLAG) + (tile & (0 - (address & COLUMN_FLAG))) : address;
}

// @ts-expect-error AssemblyScript allows decorators on functions.
@inline
function apply<T>(op: i32, at: usize, tile: usize): void {
  const result = operand<T>(at, 1, tile);
  const a = operand<T>(at, 2, tile);
  const b = operand<T>(at, 3, tile);
  const c = operand<T>(at, 4, tile);
  const d = operand<T>(at, 5, tile);
  const uniform = op == OP_RANDOM ? i32x4.splat(saltOf(word(at, 3), now * word(at, 4))) : f32x4.splat(<f32>now);
  if (isVector<T>()) {
    for (let i: usize = 0; i < <usize>TILE_BYTES; i += 16) {
      v128.store(result + i, compute<T>(op, a + i, b + i, c + i, d + i, uniform));
    }
  } else {
    store<f32>(result, f32x4.extract_lane(compute<T>(op, a, b, c, d, uniform), 0));
  }
}

/** Runs the program once, for the worlds that begin `tile` bytes into each column. */
export function run<T>(tile: usize): void {
  for (let at: usize = word(header, HEADER_CODE); ; at += INSTRUCTION_WORDS << 2) {
    // prettier-ignore
    switch (word(at, 0)) {
      case OP_END: return;
      case OP_ADD: apply<T>(OP_ADD, at, tile); break;
      case OP_SUBTRACT: apply<T>(OP_SUBTRACT, at, tile); break;
      case OP_MULTIPLY: apply<T>(OP_MULTIPLY, at, tile); break;
      case OP_DIVIDE: apply<T>(OP_DIVIDE, at, tile); break;
      case OP_MIN: apply<T>(OP_MIN, at, tile); break;
      case OP_MAX: apply<T>(OP_MAX, at, tile); break;
      case OP_FLOOR: apply<T>(OP_FLOOR, at, tile); break;
      case OP_CEIL: apply<T>(OP_CEIL, at, tile); break;
      case OP_TRUNCATE: apply<T>(OP_TRUNCATE, at, tile); break;
      case OP_ABS: apply<T>(OP_ABS, at, tile); break;
      case OP_LESS: apply<T>(OP_LESS, at, tile); break;
      case OP_AT_MOST: apply<T>(OP_AT_MOST, at, tile); break;
      case OP_EQUAL: apply<T>(OP_EQUAL, at, tile); break;
      case OP_AND: apply<T>(OP_AND, at, tile); break;
      case OP_OR: apply<T>(OP_OR, at, tile); break;
      case OP_UNLESS: apply<T>(OP_UNLESS, at, tile); break;
      case OP_SELECT: apply<T>(OP_SELECT, at, tile); break;
      case OP_SELECT_LESS: apply<T>(OP_SELECT_LESS, at, tile); break;
      case OP_SELECT_AT_MOST: apply<T>(OP_SELECT_AT_MOST, at, tile); break;
      case OP_SELECT_EQUAL: apply<T>(OP_SELECT_EQUAL, at, tile); break;
      case OP_COPY: apply<T>(OP_COPY, at, tile); break;
      case OP_RANDOM: apply<T>(OP_RANDOM, at, tile); break;
      case OP_NOW: apply<T>(OP_NOW, at, tile); break;
      default: runByLane(at, tile, isVector<T>() ? TILE_BYTES : 4);
    }
  }
}
