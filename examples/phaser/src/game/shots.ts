import { distance, SHIP_RADIUS, type Shot } from "./run.js";
import { isSolid } from "./walls.js";
import { hurtFoe, hurtShip, type World } from "./world.js";

const MAX_SHOTS = 500;

/** Gives whether the shot flies on. */
function fly(world: World, shot: Shot, seconds: number): boolean {
  const { ship, foes, walls } = world.run;
  const { hits } = shot;
  shot.x += shot.vx * seconds;
  shot.y += shot.vy * seconds;
  if (isSolid(walls, shot.x, shot.y)) {
    world.show("spark", shot, { color: shot.color });
    return false;
  }
  if (!hits) {
    if (distance(shot, ship) > SHIP_RADIUS + 3 || ship.dashing > 0) return true;
    hurtShip(world, shot.damage);
    return false;
  }
  for (const foe of foes) {
    const { radius } = world.foes[foe.kind]!;
    if (foe.age < 0 || foe.health <= 0 || distance(shot, foe) > radius + 10 || hits.done.includes(foe))
      continue;
    foe.vx += (shot.vx * 1.5) / radius;
    foe.vy += (shot.vy * 1.5) / radius;
    hurtFoe(world, foe, shot.damage);
    world.show("spark", shot, { color: shot.color });
    if (hits.done.push(foe) >= hits.left) return false;
  }
  return true;
}

export function moveShots(world: World, seconds: number): void {
  // In two halves, so that a fast shot does not jump over a small foe.
  world.run.shots = world.run.shots
    .slice(-MAX_SHOTS)
    .filter((shot) => fly(world, shot, seconds / 2) && fly(world, shot, seconds / 2));
}
