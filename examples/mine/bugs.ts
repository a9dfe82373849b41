import { distance, HEIGHT, nearest, WIDTH } from "./cave.js";
import { bugKind, bugRemoval, bugSpawn, damage } from "./hooks.js";
import { hurt } from "./miners.js";
import type { BugKind, World } from "./world.js";

export const BUGS: Record<BugKind, { health: number; speed: number; bite: number }> = {
  mite: { health: 10, speed: 2.4, bite: 3 },
  crawler: { health: 30, speed: 1.7, bite: 7 },
  brute: { health: 90, speed: 1.1, bite: 18 },
};

const MAX_BUGS = 60;
const BITE_RANGE = 0.7;
const BURROWING_SPEED = 0.7;

/** Rule files come from mods, so their numbers and names are bounded here. */
export function spawnWave(world: World, size: number, names: readonly string[] = bugKind.options): void {
  const { host, random, bugs, tally } = world;
  const kinds = bugKind.options.filter((kind) => names.some((name) => name.toLowerCase() === kind));
  const count = kinds.length > 0 ? Math.min(Math.round(size), MAX_BUGS - bugs.size) : 0;
  const x = random() < 0.5 ? 1.5 : WIDTH - 1.5;
  tally.waves++;
  for (let i = 0; i < count; i++) {
    const { kind, remove } = host.fire(bugSpawn, {
      kind: kinds[Math.floor(random() * kinds.length)]!,
      remove: false,
    });
    if (remove && host.fire(bugRemoval, { kind }).ok) tally.removed++;
    else
      bugs.add({
        id: ++tally.spawned,
        kind,
        health: BUGS[kind].health,
        wait: 0,
        x,
        y: 1 + random() * (HEIGHT - 2),
      });
  }
}

export function stepBugs(world: World, seconds: number): void {
  const { host, rules, cave } = world;
  const standing = [...world.miners.values()].filter(({ health }) => health > 0);
  const [speed, strength] = [rules.get("BugSpeed"), rules.get("BugDamage")];
  for (const bug of world.bugs) {
    const prey = nearest(bug, standing);
    bug.wait -= seconds;
    if (!prey) continue;
    const away = distance(bug, prey);
    if (away > BITE_RANGE) {
      const stride =
        BUGS[bug.kind].speed * speed * (cave.at(bug) === "floor" ? 1 : BURROWING_SPEED) * seconds;
      bug.x += ((prey.x - bug.x) / away) * stride;
      bug.y += ((prey.y - bug.y) / away) * stride;
    } else if (bug.wait <= 0) {
      bug.wait = 1;
      const bite = host.fire(damage, {
        miner: prey.id,
        bug: bug.kind,
        amount: BUGS[bug.kind].bite * strength,
      });
      hurt(prey, bite.amount);
    }
  }
}
