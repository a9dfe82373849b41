// Both modes run this code: T is f32 for one world, which uses a vector's first lane, and v128 for a tile.
import { runByLane } from "./lanes";
import {
  COLUMN_FLAG,
  INSTRUCTION_WORDS,
  OP_ABS,
  OP_ADD,
  OP_AND,
  OP_AT_MOST,
  OP_CEIL,
  OP_COPY,
  OP_DIVIDE,
  OP_END,
  OP_EQUAL,
  OP_FLOOR,
  OP_LESS,
  OP_MAX,
  OP_MIN,
  OP_MULTIPLY,
  OP_NOW,
  OP_OR,
  OP_RANDOM,
  OP_SELECT,
  OP_SELECT_AT_MOST,
  OP_SELECT_EQUAL,
  OP_SELECT_LESS,
  OP_SPREAD,
  OP_SUBTRACT,
  OP_TRUNCATE,
  OP_UNLESS,
} from "./layout";
import { now, word } from "./machine";
import { drawFour, saltOf } from "./random";

const INSTRUCTION_BYTES: usize = INSTRUCTION_WORDS << 2;

function get<T>(address: usize): v128 {
  return isVector<T>() ? v128.load(address) : v128.load32_zero(address);
}

function divide(a: v128, b: v128): v128 {
  return v128.and(f32x4.div(a, b), f32x4.ne(b, f32x4.splat(0)));
}

/** `op` is a constant wherever this is inlined, so one line remains. */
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
  if (op == OP_RANDOM) return inline.always(drawFour(get<T>(a), uniform));
  return uniform;
}

function operand<T>(instruction: usize, index: i32, tile: usize): usize {
  const address: usize = word(instruction, index);
  return isVector<T>() ? (address & ~COLUMN_FLAG) + (tile & (0 - (address & COLUMN_FLAG))) : address;
}

function apply<T>(op: i32, at: usize, tile: usize, bytes: usize): void {
  const result = operand<T>(at, 1, tile);
  const a = operand<T>(at, 2, tile);
  const b = operand<T>(at, 3, tile);
  const c = operand<T>(at, 4, tile);
  const d = operand<T>(at, 5, tile);
  let uniform = f32x4.splat(<f32>now);
  if (op == OP_RANDOM) uniform = i32x4.splat(saltOf(word(at, 3), now * word(at, 4)));
  if (op == OP_SPREAD) uniform = v128.load32_splat(a);
  if (isVector<T>()) {
    // Four vectors a turn, since a turn of the loop costs as much as a vector.
    for (let i: usize = 0; i < bytes; i += 64) {
      v128.store(result + i, inline.always(compute<T>(op, a + i, b + i, c + i, d + i, uniform)));
      v128.store(
        result + i + 16,
        inline.always(compute<T>(op, a + i + 16, b + i + 16, c + i + 16, d + i + 16, uniform)),
      );
      v128.store(
        result + i + 32,
        inline.always(compute<T>(op, a + i + 32, b + i + 32, c + i + 32, d + i + 32, uniform)),
      );
      v128.store(
        result + i + 48,
        inline.always(compute<T>(op, a + i + 48, b + i + 48, c + i + 48, d + i + 48, uniform)),
      );
    }
  } else {
    store<f32>(result, f32x4.extract_lane(inline.always(compute<T>(op, a, b, c, d, uniform)), 0));
  }
}

/** One world's instructions are sorted by kind, and a turn of this loop costs less than a jump through the table. */
function applyAll<T>(op: i32, first: usize, tile: usize, bytes: usize): usize {
  let at = first;
  do {
    inline.always(apply<T>(op, at, tile, bytes));
    at += INSTRUCTION_BYTES;
  } while (!isVector<T>() && word(at, 0) == op);
  return at;
}

/** Runs one part of a program, for the `bytes` that begin `tile` bytes into each column. Gives the next part. */
export function run<T>(start: usize, tile: usize, bytes: usize): usize {
  for (let at = start; ;) {
    // prettier-ignore
    switch (word(at, 0)) {
      case OP_END: return at + INSTRUCTION_BYTES;
      case OP_ADD: at = inline.always(applyAll<T>(OP_ADD, at, tile, bytes)); break;
      case OP_SUBTRACT: at = inline.always(applyAll<T>(OP_SUBTRACT, at, tile, bytes)); break;
      case OP_MULTIPLY: at = inline.always(applyAll<T>(OP_MULTIPLY, at, tile, bytes)); break;
      case OP_DIVIDE: at = inline.always(applyAll<T>(OP_DIVIDE, at, tile, bytes)); break;
      case OP_MIN: at = inline.always(applyAll<T>(OP_MIN, at, tile, bytes)); break;
      case OP_MAX: at = inline.always(applyAll<T>(OP_MAX, at, tile, bytes)); break;
      case OP_FLOOR: at = inline.always(applyAll<T>(OP_FLOOR, at, tile, bytes)); break;
      case OP_CEIL: at = inline.always(applyAll<T>(OP_CEIL, at, tile, bytes)); break;
      case OP_TRUNCATE: at = inline.always(applyAll<T>(OP_TRUNCATE, at, tile, bytes)); break;
      case OP_ABS: at = inline.always(applyAll<T>(OP_ABS, at, tile, bytes)); break;
      case OP_LESS: at = inline.always(applyAll<T>(OP_LESS, at, tile, bytes)); break;
      case OP_AT_MOST: at = inline.always(applyAll<T>(OP_AT_MOST, at, tile, bytes)); break;
      case OP_EQUAL: at = inline.always(applyAll<T>(OP_EQUAL, at, tile, bytes)); break;
      case OP_AND: at = inline.always(applyAll<T>(OP_AND, at, tile, bytes)); break;
      case OP_OR: at = inline.always(applyAll<T>(OP_OR, at, tile, bytes)); break;
      case OP_UNLESS: at = inline.always(applyAll<T>(OP_UNLESS, at, tile, bytes)); break;
      case OP_SELECT: at = inline.always(applyAll<T>(OP_SELECT, at, tile, bytes)); break;
      case OP_SELECT_LESS: at = inline.always(applyAll<T>(OP_SELECT_LESS, at, tile, bytes)); break;
      case OP_SELECT_AT_MOST: at = inline.always(applyAll<T>(OP_SELECT_AT_MOST, at, tile, bytes)); break;
      case OP_SELECT_EQUAL: at = inline.always(applyAll<T>(OP_SELECT_EQUAL, at, tile, bytes)); break;
      case OP_COPY: at = inline.always(applyAll<T>(OP_COPY, at, tile, bytes)); break;
      case OP_RANDOM: at = inline.always(applyAll<T>(OP_RANDOM, at, tile, bytes)); break;
      case OP_NOW: at = inline.always(applyAll<T>(OP_NOW, at, tile, bytes)); break;
      case OP_SPREAD: at = inline.always(applyAll<T>(OP_SPREAD, at, tile, bytes)); break;
      default: runByLane(at, tile, bytes); at += INSTRUCTION_BYTES;
    }
  }
  return unreachable();
}
