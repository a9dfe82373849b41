import { shipStats } from "./hooks.js";
import { angleTo, distance, heading, type Point, SHIP_RADIUS, steer } from "./run.js";
import type { Weapon } from "./tables.js";
import { canSee, slide } from "./walls.js";
import type { World } from "./world.js";

export interface Controls {
  /** A direction, of any length. */
  move: Point;
  /** Without it, the ship aims at the nearest foe. */
  target?: Point;
  dash: boolean;
}

export const DASH_EVERY = 1.1;
const SPEED = 310;
const WEAPON_SECONDS = 12;

export function weaponOf({ run: { ship }, weapons }: World): Weapon | undefined {
  return (ship.armed > 0 && weapons[ship.weapon]) || Object.values(weapons)[0];
}

function nearestTarget({ run: { ship, foes, walls, swarm } }: World): Point | undefined {
  const seen = foes.filter((foe) => foe.age > 0 && distance(foe, ship) < 560 && canSee(walls, ship, foe));
  const mote = swarm.count > 0 ? { x: swarm.x[0]!, y: swarm.y[0]! } : undefined;
  return seen.sort((a, b) => distance(a, ship) - distance(b, ship))[0] ?? mote;
}

function fire(
  world: World,
  { shots, spread, speed, damage, color, pierces, sound }: Weapon,
  power: number,
): void {
  const { ship } = world.run;
  for (let i = 0; i < shots; i++) {
    const across = shots > 1 ? (i + 0.5) / shots - 0.5 : Math.random() - 0.5;
    const velocity = heading(ship.aim + (across * spread * Math.PI) / 180, speed);
    const hits = { left: pierces + 1, done: [] };
    world.run.shots.push({ x: ship.x, y: ship.y, ...velocity, color, damage: damage * power, hits });
  }
  world.show("fire", ship, { color, sound });
}

export function moveShip(
  world: World,
  { move, target = nearestTarget(world), dash }: Controls,
  seconds: number,
): void {
  const { ship, walls } = world.run;
  const stats = world.host.fire(shipStats, { damage: 1, rate: 1, speed: 1 });
  for (const timer of ["shielded", "dashing", "nextDash", "reload", "armed"] as const) ship[timer] -= seconds;

  const moving = move.x !== 0 || move.y !== 0;
  const course = moving ? Math.atan2(move.y, move.x) : ship.aim;
  if (dash && ship.nextDash <= 0) {
    Object.assign(ship, heading(course, 1_050), { dashing: 0.18, nextDash: DASH_EVERY });
    ship.shielded = Math.max(ship.shielded, 0.4);
    world.show("dash", ship);
  }
  if (ship.dashing <= 0)
    steer(ship, heading(course, moving ? Math.min(SPEED * stats.speed, 900) : 0), 11, seconds);
  slide(walls, ship, SHIP_RADIUS, seconds);

  ship.aim = target ? angleTo(ship, target) : course;
  const weapon = weaponOf(world);
  if (!target || !weapon || ship.reload > 0) return;
  ship.reload = 1 / (weapon.perSecond * stats.rate);
  fire(world, weapon, stats.damage);
}

export function moveDrops(world: World, seconds: number): void {
  const { run } = world;
  const { ship } = run;
  run.drops = run.drops.filter((drop) => {
    const away = distance(drop, ship);
    steer(drop, heading(angleTo(drop, ship), away < 150 ? 620 : 0), 6, seconds);
    slide(run.walls, drop, 4, seconds);
    if (away > 28) return (drop.age += seconds) < 12;
    const weapon = drop.weapon ? world.weapons[drop.weapon] : undefined;
    if (drop.kind === "coin") run.coins++;
    if (drop.kind === "repair") ship.health = Math.min(ship.health + 25, 100);
    if (weapon) Object.assign(ship, { weapon: drop.weapon, armed: WEAPON_SECONDS });
    world.show(drop.kind === "coin" ? "coin" : "pickup", ship, { text: weapon?.name, color: weapon?.color });
    return false;
  });
}
