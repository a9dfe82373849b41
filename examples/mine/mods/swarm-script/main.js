// The twin of swarm/flock.as.ts, for comparing with it.
import { hooks } from "modyard/mod";

const AMBER = 2;
const NEIGHBOURS = 8;
const COUNT = 150;
const vx = new Float32Array(COUNT);
const vy = new Float32Array(COUNT);
for (let i = 0; i < COUNT; i++) {
  vx[i] = Math.random() - 0.5;
  vy[i] = Math.random() - 0.5;
}

/**
 * Each moth keeps clear of its neighbours, flies as they do, and circles the lamp.
 * @param {Float32Array} x
 * @param {Float32Array} y
 * @param {number} lampX
 * @param {number} lampY
 * @param {number} seconds
 */
function flock(x, y, lampX, lampY, seconds) {
  for (let i = 0; i < COUNT; i++) {
    const toX = lampX - x[i];
    const toY = lampY - y[i];
    let turnX = toX * 0.5 + toY * 0.2;
    let turnY = toY * 0.5 - toX * 0.2;
    for (let k = 1; k <= NEIGHBOURS; k++) {
      const other = (i + k * k) % COUNT;
      const dx = x[i] - x[other];
      const dy = y[i] - y[other];
      const push = 0.3 / (dx * dx + dy * dy + 0.05);
      turnX += dx * push + vx[other] * 0.05;
      turnY += dy * push + vy[other] * 0.05;
    }
    const newX = vx[i] + turnX * seconds;
    const newY = vy[i] + turnY * seconds;
    const scale = (2 + (i % 5) * 0.6) / Math.sqrt(newX * newX + newY * newY + 0.001);
    vx[i] = newX * scale;
    vy[i] = newY * scale;
    x[i] += vx[i] * seconds;
    y[i] += vy[i] * seconds;
  }
}

hooks.on("moths", ({ x, y, glow, lampX, lampY, seconds }) => {
  flock(x.subarray(-COUNT), y.subarray(-COUNT), lampX, lampY, seconds);
  glow.fill(AMBER, -COUNT);
});
