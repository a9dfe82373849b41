import type { Host } from "modyard";
import { comboOf, type Drop, type Foe, heading, type Point, type Run } from "./run.js";
import type { FoeKind, Weapon } from "./tables.js";

/** Something for the view to draw or play once. */
export interface Effect extends Point {
  type: "burst" | "spark" | "fire" | "hurt" | "dash" | "coin" | "pickup" | "wave";
  color?: string;
  size?: number;
  sound?: string;
  text?: string;
}

/** What the rules work on. */
export interface World {
  readonly host: Host;
  readonly run: Run;
  readonly foes: Readonly<Record<string, FoeKind>>;
  readonly weapons: Readonly<Record<string, Weapon>>;
  show(type: Effect["type"], at: Point, more?: Partial<Effect>): void;
}

const MAX_FOES = 150;
const KILLS_PER_WEAPON = 22;

export function addFoe({ run, foes }: World, kind: string, { x, y }: Point, age: number): void {
  const side = Math.random() < 0.5 ? 1 : -1;
  const speed = heading(Math.random() * 7, 260);
  if (run.foes.length < MAX_FOES)
    run.foes.push({ kind, x, y, ...speed, health: foes[kind]!.health, age, side, reload: 1, flash: 0 });
}

export function hurtShip(world: World, damage: number): void {
  const { run } = world;
  if (run.ship.shielded > 0) return;
  run.ship.health -= damage;
  run.ship.shielded = 0.9;
  run.streak = 0;
  world.show("hurt", run.ship);
}

export function hurtFoe(world: World, foe: Foe, damage: number): void {
  const { run } = world;
  const { color, radius, sound, score, splitsInto } = world.foes[foe.kind]!;
  if (foe.health <= 0) return;
  foe.flash = 0.06;
  foe.health -= damage;
  if (foe.health > 0) return;

  const points = score * comboOf(run);
  run.score += points;
  run.streak++;
  world.show("burst", foe, { color, size: radius, sound, text: String(points) });
  const drop = (kind: Drop["kind"], weapon?: string): unknown =>
    run.drops.push({ kind, weapon, x: foe.x, y: foe.y, ...heading(Math.random() * 7, 130), age: 0 });
  const spare = Object.keys(world.weapons).slice(1);
  const turn = (++run.kills + KILLS_PER_WEAPON / 2) / KILLS_PER_WEAPON;
  if (Number.isInteger(turn) && spare.length > 0) drop("weapon", spare[(turn - 1) % spare.length]);
  else if (run.ship.health < 70 && Math.random() < 0.06) drop("repair");
  else if (Math.random() < 0.6) drop("coin");
  if (splitsInto) for (let i = 0; i < 3; i++) addFoe(world, splitsInto, foe, -0.15);
}
