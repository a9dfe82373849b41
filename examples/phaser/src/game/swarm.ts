/** The game keeps a swarm's columns, and settles what it touches. How it flies is up to a mod. */
import { swarmMove } from "./hooks.js";
import { HEIGHT, type Swarm, swarmOf, WIDTH } from "./run.js";
import type { World } from "./world.js";

const SPOT = 10;
const STING = 0.06;
const COLUMNS = ["x", "y", "vx", "vy"] as const;

const spotOf = (x: number, y: number): number => Math.floor(y / SPOT) * 1_000 + Math.floor(x / SPOT);

/** A ring around the arena. */
export function gather(count: number): Swarm {
  const swarm = swarmOf(count);
  for (let i = 0; i < count; i++) {
    const angle = Math.random() * 2 * Math.PI;
    swarm.x[i] = (WIDTH / 2) * (1 + 1.2 * Math.cos(angle));
    swarm.y[i] = (HEIGHT / 2) * (1 + 1.2 * Math.sin(angle));
  }
  return swarm;
}

export function moveSwarm(world: World, seconds: number): void {
  const { run } = world;
  const { swarm, ship } = run;
  if (swarm.count === 0) return;
  const { x, y, vx, vy } = swarm;
  const age = (swarm.age += seconds);
  const moved = world.host.fire(swarmMove, { x, y, vx, vy, shipX: ship.x, shipY: ship.y, age, seconds });
  for (const column of COLUMNS)
    if (moved[column] !== swarm[column]) swarm[column].set(moved[column].subarray(0, x.length));

  const shot = new Set(run.shots.filter(({ hits }) => hits).map((one) => spotOf(one.x, one.y)));
  const reach = ship.dashing > 0 ? 45 : 14;
  for (let i = 0; i < swarm.count; i++) {
    const touches = Math.abs(x[i]! - ship.x) < reach && Math.abs(y[i]! - ship.y) < reach;
    if (!touches && !shot.has(spotOf(x[i]!, y[i]!))) continue;
    if (touches && ship.shielded <= 0) ship.health -= STING;
    else run.score++;
    if (swarm.count % 6 === 0) world.show("spark", { x: x[i]!, y: y[i]! }, { color: "#7dffb0" });
    swarm.count--;
    for (const column of COLUMNS) swarm[column][i] = swarm[column][swarm.count]!;
  }
}
