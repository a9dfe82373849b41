import type { Player } from "modyard";
import { CAMP, CART_PLACE, Cave, distance, isOre, type Point } from "./cave.js";
import { bugKilled, dig, giveItem, login, minerSpawn } from "./hooks.js";
import { CART, packOf, STARTING_GEAR } from "./items.js";
import { ores } from "./tables.js";
import type { Intent, Miner, World } from "./world.js";

export const SWING_RANGE = 1.5;
const SWING = { damage: 15, seconds: 0.4 };
const DIG_SECONDS = 0.7;
const DOWN_SECONDS = 4;
const RADIUS = 0.3;
const CART_RANGE = 1.5;

/** Stands a miner in the camp, in full health. */
function spawn(world: World, miner: Miner): void {
  const { health, speed } = world.host.fire(minerSpawn, { miner: miner.id, health: 100, speed: 4 });
  Object.assign(miner, {
    health,
    maxHealth: health,
    speed,
    x: CAMP.x + world.random() * 2 - 1,
    y: CAMP.y + 1,
    goal: undefined,
    digging: undefined,
  });
}

/** Digs a fresh cave from the table of ores, and stands everyone in its camp. */
export function newCave(world: World): void {
  world.cave = new Cave(world.random, world.content.rows(ores));
  for (const miner of world.miners.values()) spawn(world, miner);
}

/** Puts a player in the cave, with the pack that they had or a new one. */
export async function addMiner(world: World, player: Player, bot: boolean): Promise<void> {
  const { host, inventory, server } = world;
  const { id } = player;
  const { name, lamp } = host.fire(login, { miner: id, name: player.name, lamp: "amber" });
  const miner: Miner = { id, name, lamp, bot, x: 0, y: 0, health: 0, maxHealth: 0, speed: 0, wait: 0 };
  world.miners.set(id, miner);
  spawn(world, miner);
  server.update(id, { name, position: [miner.x, miner.y] });
  const pack = await inventory.create(packOf(id), { kind: "pack", owner: id });
  if (!pack.ok || !world.miners.has(id)) return;
  for (const item of pack.created ? STARTING_GEAR : []) {
    const swapped = host.fire(giveItem, { miner: id, item }).item;
    if (!inventory.add(packOf(id), swapped).ok) inventory.add(packOf(id), item);
  }
  inventory.open(id, packOf(id));
}

export function hurt(miner: Miner, amount: number): void {
  miner.health = Math.max(0, miner.health - amount);
  if (miner.health === 0) miner.wait = DOWN_SECONDS;
}

/** False if the miner is knocked out or unhurt. */
export function heal(miner: Miner | undefined, amount: number): boolean {
  if (!miner || miner.health === 0 || miner.health === miner.maxHealth) return false;
  miner.health = Math.min(miner.maxHealth, miner.health + amount);
  return true;
}

function digSpeed({ inventory }: World, miner: Miner): number {
  const tools = inventory.items(packOf(miner.id), "*", { category: "tool" });
  const speeds = tools.map(
    ({ name }) => Number((inventory.definition(name)?.data as { digSpeed?: number })?.digSpeed) || 0,
  );
  return Math.max(0.4, ...speeds);
}

function digAt(world: World, miner: Miner, place: Point, seconds: number): void {
  const { cave, host, inventory } = world;
  const index = cave.indexOf(place);
  const tile = cave.at(place);
  if (miner.digging?.index !== index) miner.digging = { index, progress: 0 };
  if ((miner.digging.progress += (seconds * digSpeed(world, miner)) / DIG_SECONDS) < 1) return;
  cave.tiles[index] = "floor";
  miner.digging = undefined;
  const vein = isOre(tile) && world.content.row(ores, tile);
  if (!vein) return;
  const { ore, count } = host.fire(dig, { miner: miner.id, ore: vein.item, count: vein.count });
  const taken = Math.min(count, inventory.room(packOf(miner.id), ore));
  if (taken > 0 && inventory.add(packOf(miner.id), ore, taken).ok) world.tally.dug += taken;
}

/** Walks along each axis that is free, and digs whatever is in the way of the main one. */
function walk(world: World, miner: Miner, intent: Intent, seconds: number): void {
  const length = Math.max(1, distance(intent, { x: 0, y: 0 }));
  let obstacle: Point | undefined;
  for (const axis of Math.abs(intent.x) > Math.abs(intent.y)
    ? (["x", "y"] as const)
    : (["y", "x"] as const)) {
    const stride = (intent[axis] / length) * miner.speed * seconds;
    const ahead = { x: miner.x, y: miner.y, [axis]: miner[axis] + stride + Math.sign(stride) * RADIUS };
    const tile = world.cave.at(ahead);
    if (tile === "floor") miner[axis] += stride;
    else if (tile !== "wall") obstacle ??= ahead;
  }
  if (obstacle) digAt(world, miner, obstacle, seconds);
  else miner.digging = undefined;
}

function swing(world: World, miner: Miner): void {
  miner.wait = SWING.seconds;
  for (const bug of world.bugs) {
    if (distance(miner, bug) > SWING_RANGE || (bug.health -= SWING.damage) > 0) continue;
    world.bugs.delete(bug);
    world.tally.killed++;
    world.host.fire(bugKilled, { miner: miner.id, kind: bug.kind });
  }
}

export function stepMiner(world: World, miner: Miner, intent: Intent, seconds: number): void {
  miner.wait -= seconds;
  if (miner.health > 0) {
    walk(world, miner, intent, seconds);
    if (intent.swing && miner.wait <= 0) swing(world, miner);
    if (distance(miner, CART_PLACE) < CART_RANGE)
      world.inventory.transferAll(packOf(miner.id), CART, "*", { category: "ore" });
  } else if (miner.wait <= 0) spawn(world, miner);
  world.server.update(miner.id, { position: [miner.x, miner.y], alive: miner.health > 0 });
}
