// What a game would write for the work of kernels/kernels.as.ts.

const NEIGHBOURS = 16;

export function flock(x, y, vx, vy, near) {
  for (let i = 0, count = x.length; i < count; i++) {
    const ownX = x[i];
    const ownY = y[i];
    let pullX = 0.0;
    let pullY = 0.0;
    let alongX = 0.0;
    let alongY = 0.0;
    for (let k = 0; k < NEIGHBOURS; k++) {
      const other = near[i * NEIGHBOURS + k];
      const dx = x[other] - ownX;
      const dy = y[other] - ownY;
      const pull = 0.001 - 4 / (dx * dx + dy * dy + 1);
      pullX += dx * pull;
      pullY += dy * pull;
      alongX += vx[other];
      alongY += vy[other];
    }
    const newX = vx[i] + pullX + alongX * 0.01;
    const newY = vy[i] + pullY + alongY * 0.01;
    const scale = 2 / Math.sqrt(newX * newX + newY * newY + 0.001);
    vx[i] = newX * scale;
    vy[i] = newY * scale;
  }
}

const SIDE = 128;
const queue = new Uint16Array(SIDE * SIDE);

/** The map's edge is wall. */
export function flood(walls, distance, start) {
  distance.fill(-1);
  distance[start] = 0;
  queue[0] = start;
  for (let head = 0, tail = 1; head < tail; head++) {
    const cell = queue[head];
    const next = distance[cell] + 1;
    for (let side = 0; side < 4; side++) {
      const other = cell + (side & 1 ? 1 : -1) * (side & 2 ? SIDE : 1);
      if (walls[other] || distance[other] >= 0) continue;
      distance[other] = next;
      queue[tail++] = other;
    }
  }
}

const CHUNK = 64;
const OCTAVES = 4;

function slope(column, row, dx, dy) {
  let hash = (Math.imul(column, 374761393) + Math.imul(row, 668265263)) | 0;
  hash = Math.imul(hash ^ (hash >>> 13), 1274126177);
  return (hash >> 24) * dx + ((hash << 8) >> 24) * dy;
}

export function noise(heights, left) {
  for (let at = 0; at < CHUNK * CHUNK; at++) {
    let sum = 0.0;
    for (
      let octave = 0, step = 1.0 / 32, weight = 1.0 / 128;
      octave < OCTAVES;
      octave++, step *= 2, weight /= 2
    ) {
      const x = (left + (at & 63)) * step;
      const y = (at >> 6) * step;
      const column = x | 0;
      const row = y | 0;
      const dx = x - column;
      const dy = y - row;
      const u = dx * dx * (3 - 2 * dx);
      const v = dy * dy * (3 - 2 * dy);
      const upper = slope(column, row, dx, dy) * (1 - u) + slope(column + 1, row, dx - 1, dy) * u;
      const lower =
        slope(column, row + 1, dx, dy - 1) * (1 - u) + slope(column + 1, row + 1, dx - 1, dy - 1) * u;
      sum += (upper * (1 - v) + lower * v) * weight;
    }
    heights[at] = sum;
  }
}
