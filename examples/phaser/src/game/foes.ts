import { angleTo, distance, type Foe, heading, HEIGHT, SHIP_RADIUS, steer, WIDTH } from "./run.js";
import type { FoeKind } from "./tables.js";
import { isSolid, slide, waysTo } from "./walls.js";
import { addFoe, hurtFoe, hurtShip, type World } from "./world.js";

const WARP_SECONDS = 0.8;
const DASH_DAMAGE_PER_SECOND = 90;

/** For each way of moving: how far off the way to the ship a foe heads, and at what share of its speed. */
const MOVES: Record<FoeKind["moves"], (foe: Foe, away: number) => [turn: number, pace: number]> = {
  chase: () => [0, 1],
  weave: ({ age, side }) => [Math.sin(age * 5) * side, 1],
  charge: ({ age }) => [0, age % 1.8 > 1.2 ? 3.2 : 0.25],
  circle: ({ side }, away) => [side * (away > 380 ? 0.3 : away > 260 ? 1.6 : 2.4), 1],
};

/** Brings a pack of foes, in sight of the ship but not on top of it. */
export function spawn(world: World, kind: string): void {
  const { ship, walls } = world.run;
  for (let tries = 0; tries < 200; tries++) {
    const at = { x: 80 + Math.random() * (WIDTH - 160), y: 80 + Math.random() * (HEIGHT - 160) };
    if (isSolid(walls, at.x, at.y) || Math.abs(distance(at, ship) - 470) > 150) continue;
    for (let i = 0; i < world.foes[kind]!.pack; i++) addFoe(world, kind, at, -WARP_SECONDS - i * 0.08);
    return;
  }
}

export function sendFoes(world: World, seconds: number): void {
  const { run } = world;
  if ((run.nextFoe -= seconds) > 0) return;
  run.nextFoe = 1.7 / (1 + run.wave * 0.45);
  const due = Object.entries(world.foes).filter(([, { boss, firstWave }]) => !boss && firstWave <= run.wave);
  let lot = Math.random() * due.reduce((sum, [, { weight }]) => sum + weight, 0);
  const chosen = due.find(([, { weight }]) => (lot -= weight) < 0);
  if (chosen) spawn(world, chosen[0]);
}

function keepApart(world: World, foe: Foe, seconds: number): void {
  for (const other of world.run.foes) {
    const room = world.foes[foe.kind]!.radius + world.foes[other.kind]!.radius;
    const [dx, dy] = [foe.x - other.x, foe.y - other.y];
    if (dx * dx + dy * dy > room * room) continue;
    foe.vx += Math.sign(dx) * 900 * seconds;
    foe.vy += Math.sign(dy) * 900 * seconds;
  }
}

export function moveFoes(world: World, seconds: number): void {
  const { ship, walls, foes, shots } = world.run;
  const wayFrom = waysTo(walls, ship);
  for (const foe of foes) {
    const { moves, speed, radius, damage, volley, boss } = world.foes[foe.kind]!;
    foe.flash -= seconds;
    if ((foe.age += seconds) < 0) continue;
    const away = distance(foe, ship);
    const [turn, pace] = MOVES[moves](foe, away);
    steer(foe, heading(wayFrom(foe) + turn, speed * pace), 5, seconds);
    if (!boss) keepApart(world, foe, seconds);
    slide(walls, foe, Math.min(radius, 14), seconds);

    if (ship.dashing > 0 && away < radius + SHIP_RADIUS * 3)
      hurtFoe(world, foe, DASH_DAMAGE_PER_SECOND * seconds + 2);
    else if (away < radius + SHIP_RADIUS - 4 && foe.health > 0) {
      hurtShip(world, damage);
      Object.assign(foe, heading(angleTo(ship, foe), 420));
    }
    if (!volley || (foe.reload -= seconds) > 0) continue;
    foe.reload = volley.every;
    for (let i = 0; i < volley.shots; i++) {
      const angle = angleTo(foe, ship) + (i / volley.shots) * 2 * Math.PI;
      shots.push({ x: foe.x, y: foe.y, ...heading(angle, 240), color: "#ff4d6d", damage });
    }
  }
}
