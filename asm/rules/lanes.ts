// The instructions that have no vector form.
import { choose, shuffled } from "./draws";
import { delay, window } from "./history";
import {
  OP_CHOOSE,
  OP_DELAY,
  OP_HAS,
  OP_HOLD,
  OP_MODULO,
  OP_POWER,
  OP_SECONDS,
  OP_SHUFFLE,
  OP_WINDOW,
} from "./layout";
import { addressOf, focus, secondsOf, word } from "./machine";
import { saltOf } from "./random";
import { has, hold } from "./text";

/** Below this quotient the remainder is exact in 64-bit floats, which is far quicker than `%`. */
const EXACT_QUOTIENT: f64 = 268435456;

function modulo(a: f32, b: f32): f32 {
  if (b == 0) return 0;
  const quotient = trunc(<f64>a / <f64>b);
  if (!(abs(quotient) < EXACT_QUOTIENT) || !isFinite(b)) return a % b;
  return copysign(<f32>(<f64>a - quotient * <f64>b), a);
}

/** The instruction's operand or plain number at `index`, and what that operand holds. */
function given(instruction: usize, index: i32): u32 {
  return word(instruction, 2 + index);
}

function read<T>(instruction: usize, index: i32): T {
  return load<T>(addressOf(given(instruction, index)));
}

function resultOf(at: usize): u32 {
  switch (word(at, 0)) {
    case OP_MODULO:
      return reinterpret<u32>(modulo(read<f32>(at, 0), read<f32>(at, 1)));
    case OP_POWER:
      return reinterpret<u32>(<f32>Math.pow(read<f32>(at, 0), read<f32>(at, 1)));
    case OP_SECONDS:
      return reinterpret<u32>(secondsOf(read<f32>(at, 0)));
    case OP_HAS:
      return has(read<u32>(at, 0), read<u32>(at, 1)) ? -1 : 0;
    case OP_WINDOW:
      return reinterpret<u32>(
        window(read<f32>(at, 0), read<f32>(at, 1), addressOf(given(at, 2)), given(at, 3)),
      );
  }
  if (!read<u32>(at, 0)) return 0;
  switch (word(at, 0)) {
    case OP_HOLD:
      return hold(read<u32>(at, 1), addressOf(given(at, 2)), given(at, 3)) ? -1 : 0;
    case OP_DELAY:
      return delay(read<u32>(at, 1), read<f32>(at, 2), addressOf(given(at, 3)), given(at, 4));
    case OP_SHUFFLE: {
      const salt = saltOf(given(at, 4), <u32>read<f32>(at, 2));
      return reinterpret<u32>(<f32>shuffled(<i32>read<f32>(at, 1), given(at, 5), read<u32>(at, 3), salt));
    }
    case OP_CHOOSE:
      choose(read<u32>(at, 1), read<f32>(at, 2), addressOf(given(at, 3)), read<u32>(at, 4), given(at, 5));
  }
  return 0;
}

export function runByLane(instruction: usize, tile: usize, bytes: usize): void {
  for (let lane: usize = 0; lane < bytes; lane += 4) {
    focus(tile, lane);
    store<u32>(addressOf(word(instruction, 1)), resultOf(instruction));
  }
}
