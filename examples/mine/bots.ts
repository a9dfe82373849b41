import { CART_PLACE, distance, nearest, type Point } from "./cave.js";
import { packOf } from "./items.js";
import { SWING_RANGE } from "./miners.js";
import type { Intent, Miner, World } from "./world.js";

const FULL_LOAD = 8;

export function towards(from: Point, to: Point): Intent {
  const away = Math.max(distance(from, to), 0.001);
  return { x: (to.x - from.x) / away, y: (to.y - from.y) / away, swing: false };
}

export function isThreatened({ bugs }: World, miner: Miner): boolean {
  const threat = nearest(miner, bugs);
  return threat !== undefined && distance(miner, threat) < SWING_RANGE;
}

/** A bot fights what is near, carries a full load to the cart, and otherwise digs for the nearest vein. */
export function botIntent(world: World, bot: Miner): Intent {
  const { cave, inventory } = world;
  if (isThreatened(world, bot)) return { x: 0, y: 0, swing: true };
  const loaded = inventory.count(packOf(bot.id), "*", { category: "ore" }) >= FULL_LOAD;
  return towards(bot, (loaded ? undefined : nearest(bot, cave.veins())) ?? CART_PLACE);
}
