// A draw is a hash of the world's seed, the node's key and a counter, so it needs no state and no order.

const FIRST_FACTOR: u32 = 0x21f0aaad;
const SECOND_FACTOR: u32 = 0x735a2d97;
const GOLDEN: u32 = 0x9e3779b9;
const PER_24_BITS: f32 = 1.0 / 16777216;

export function mix(bits: u32): u32 {
  bits = (bits ^ (bits >> 16)) * FIRST_FACTOR;
  bits = (bits ^ (bits >> 15)) * SECOND_FACTOR;
  return bits ^ (bits >> 15);
}

export function saltOf(key: u32, counter: u32): u32 {
  return mix(key + counter * GOLDEN);
}

export function draw(seed: u32, salt: u32): f32 {
  return <f32>(mix(seed ^ salt) >> 8) * PER_24_BITS;
}

/** `draw` for four seeds. */
export function drawFour(seeds: v128, salt: v128): v128 {
  let bits = v128.xor(seeds, salt);
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(FIRST_FACTOR));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(SECOND_FACTOR));
  bits = i32x4.shr_u(v128.xor(bits, i32x4.shr_u(bits, 15)), 8);
  return f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(PER_24_BITS));
}
