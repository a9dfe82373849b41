import { Arena } from "./arena";

/** Four xorshift generators side by side. */
@unmanaged
export class Random {
  private state: v128;

  static create(arena: Arena, seed: u32): Random {
    const random = arena.make<Random>();
    for (let lane = 0; lane < 4; lane++) {
      seed += 0x9e3779b9;
      let bits = (seed ^ (seed >> 16)) * 0x85ebca6b;
      bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
      store<u32>(changetype<usize>(random) + (lane << 2), bits ^ (bits >> 16) || 1);
    }
    return random;
  }

  bits(): v128 {
    let state = this.state;
    state = v128.xor(state, i32x4.shl(state, 13));
    state = v128.xor(state, i32x4.shr_u(state, 17));
    state = v128.xor(state, i32x4.shl(state, 5));
    this.state = state;
    return state;
  }

  /** From `low` to `high`, both included. */
  between(low: i32, high: i32): i32 {
    const draw = <u32>i32x4.extract_lane(this.bits(), 0);
    return low + <i32>((<u64>draw * <u64>(high - low + 1)) >> 32);
  }
}
