// The same work as in ../kernel-twins.js, line for line.

const NEIGHBOURS = 16;

export function flock(
  x: Float32Array,
  y: Float32Array,
  vx: Float32Array,
  vy: Float32Array,
  near: Uint16Array,
): void {
  for (let i = 0, count = x.length; i < count; i++) {
    const ownX: f64 = x[i];
    const ownY: f64 = y[i];
    let pullX = 0.0;
    let pullY = 0.0;
    let alongX = 0.0;
    let alongY = 0.0;
    for (let k = 0; k < NEIGHBOURS; k++) {
      const other = <i32>unchecked(near[i * NEIGHBOURS + k]);
      const dx = <f64>unchecked(x[other]) - ownX;
      const dy = <f64>unchecked(y[other]) - ownY;
      const pull = 0.001 - 4 / (dx * dx + dy * dy + 1);
      pullX += dx * pull;
      pullY += dy * pull;
      alongX += unchecked(vx[other]);
      alongY += unchecked(vy[other]);
    }
    const newX = <f64>vx[i] + pullX + alongX * 0.01;
    const newY = <f64>vy[i] + pullY + alongY * 0.01;
    const scale = 2 / Math.sqrt(newX * newX + newY * newY + 0.001);
    vx[i] = <f32>(newX * scale);
    vy[i] = <f32>(newY * scale);
  }
}

const SIDE = 128;
const queue = new StaticArray<u16>(SIDE * SIDE);

/** The map's edge is wall. */
export function flood(walls: Uint8Array, distance: Int16Array, start: i32): void {
  distance.fill(-1);
  distance[start] = 0;
  queue[0] = <u16>start;
  for (let head = 0, tail = 1; head < tail; head++) {
    const cell = <i32>unchecked(queue[head]);
    const next = unchecked(distance[cell]) + 1;
    for (let side = 0; side < 4; side++) {
      const other = cell + (side & 1 ? 1 : -1) * (side & 2 ? SIDE : 1);
      if (unchecked(walls[other]) || unchecked(distance[other]) >= 0) continue;
      unchecked((distance[other] = next));
      unchecked((queue[tail++] = <u16>other));
    }
  }
}

const CHUNK = 64;
const OCTAVES = 4;

function slope(column: i32, row: i32, dx: f64, dy: f64): f64 {
  let hash = column * 374761393 + row * 668265263;
  hash = (hash ^ (hash >>> 13)) * 1274126177;
  return <f64>(hash >> 24) * dx + <f64>((hash << 8) >> 24) * dy;
}

export function noise(heights: Float32Array, left: i32): void {
  for (let at = 0; at < CHUNK * CHUNK; at++) {
    let sum = 0.0;
    for (
      let octave = 0, step = 1.0 / 32, weight = 1.0 / 128;
      octave < OCTAVES;
      octave++, step *= 2, weight /= 2
    ) {
      const x = <f64>(left + (at & 63)) * step;
      const y = <f64>(at >> 6) * step;
      const column = <i32>x;
      const row = <i32>y;
      const dx = x - column;
      const dy = y - row;
      const u = dx * dx * (3 - 2 * dx);
      const v = dy * dy * (3 - 2 * dy);
      const upper =
        inline.always(slope(column, row, dx, dy)) * (1 - u) +
        inline.always(slope(column + 1, row, dx - 1, dy)) * u;
      const lower =
        inline.always(slope(column, row + 1, dx, dy - 1)) * (1 - u) +
        inline.always(slope(column + 1, row + 1, dx - 1, dy - 1)) * u;
      sum += (upper * (1 - v) + lower * v) * weight;
    }
    heights[at] = <f32>sum;
  }
}

function slopes(columns: v128, row: i32, dx: v128, dy: f32): v128 {
  let hash = i32x4.add(i32x4.mul(columns, i32x4.splat(374761393)), i32x4.splat(row * 668265263));
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(1274126177));
  const across = f32x4.convert_i32x4_s(i32x4.shr_s(hash, 24));
  const down = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(hash, 8), 24));
  return f32x4.add(f32x4.mul(across, dx), f32x4.mul(down, f32x4.splat(dy)));
}

function mix(from: v128, to: v128, share: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), share));
}

/** Four cells at a time, in 32-bit floats. */
export function noiseSimd(heights: Float32Array, left: i32): void {
  for (let at = 0; at < CHUNK * CHUNK; at += 4) {
    const cells = f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(left + (at & 63)), i32x4(0, 1, 2, 3)));
    let sum = f32x4.splat(0);
    for (
      let octave = 0, step: f32 = 1.0 / 32, weight: f32 = 1.0 / 128;
      octave < OCTAVES;
      octave++, step *= 2, weight /= 2
    ) {
      const x = f32x4.mul(cells, f32x4.splat(step));
      const y = <f32>(at >> 6) * step;
      const columns = i32x4.trunc_sat_f32x4_s(x);
      const further = i32x4.add(columns, i32x4.splat(1));
      const row = <i32>y;
      const dx = f32x4.sub(x, f32x4.convert_i32x4_s(columns));
      const back = f32x4.sub(dx, f32x4.splat(1));
      const dy = y - <f32>row;
      const u = f32x4.mul(f32x4.mul(dx, dx), f32x4.sub(f32x4.splat(3), f32x4.add(dx, dx)));
      const upper = mix(
        inline.always(slopes(columns, row, dx, dy)),
        inline.always(slopes(further, row, back, dy)),
        u,
      );
      const lower = mix(
        inline.always(slopes(columns, row + 1, dx, dy - 1)),
        inline.always(slopes(further, row + 1, back, dy - 1)),
        u,
      );
      sum = f32x4.add(
        sum,
        f32x4.mul(mix(upper, lower, f32x4.splat(dy * dy * (3 - 2 * dy))), f32x4.splat(weight)),
      );
    }
    v128.store(heights.dataStart + at * 4, sum);
  }
}
