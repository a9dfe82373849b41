import { distance, HEIGHT, nearest, WIDTH } from "./cave.js";
import { bugRemoval, bugSpawn, damage } from "./hooks.js";
import { hurt } from "./miners.js";
import { bugs as bugTable } from "./tables.js";
import type { World } from "./world.js";

const MAX_BUGS = 60;
const BITE_RANGE = 0.7;
const BURROWING_SPEED = 0.7;

/** Rule files come from mods, so their numbers and names are bounded here. */
export function spawnWave(world: World, size: number, names?: readonly string[]): void {
  const { host, content, random, bugs, tally } = world;
  const rows = content.rows(bugTable);
  const isNamed = (kind = ""): boolean =>
    names?.some((name) => name.toLowerCase() === kind.toLowerCase()) ?? true;
  const kinds = Object.keys(rows).filter((kind) => isNamed(kind) || isNamed(rows[kind]!.joins));
  const count = kinds.length > 0 ? Math.min(Math.round(size), MAX_BUGS - bugs.size) : 0;
  const x = random() < 0.5 ? 1.5 : WIDTH - 1.5;
  tally.waves++;
  for (let i = 0; i < count; i++) {
    const { kind, remove } = host.fire(bugSpawn, {
      kind: kinds[Math.floor(random() * kinds.length)]!,
      remove: false,
    });
    const row = content.row(bugTable, kind);
    if (remove && host.fire(bugRemoval, { kind }).ok) tally.removed++;
    else if (row)
      bugs.add({
        id: ++tally.spawned,
        kind,
        health: row.health,
        wait: 0,
        x,
        y: 1 + random() * (HEIGHT - 2),
      });
  }
}

export function stepBugs(world: World, seconds: number): void {
  const { host, content, rules, cave } = world;
  const standing = [...world.miners.values()].filter(({ health }) => health > 0);
  const [speed, strength] = [rules.get("BugSpeed"), rules.get("BugDamage")];
  for (const bug of world.bugs) {
    const row = content.row(bugTable, bug.kind);
    // Its mod has been switched off.
    if (!row) world.bugs.delete(bug);
    const prey = nearest(bug, standing);
    bug.wait -= seconds;
    if (!row || !prey) continue;
    const away = distance(bug, prey);
    if (away > BITE_RANGE) {
      const stride = row.speed * speed * (cave.at(bug) === "floor" ? 1 : BURROWING_SPEED) * seconds;
      bug.x += ((prey.x - bug.x) / away) * stride;
      bug.y += ((prey.y - bug.y) / away) * stride;
    } else if (bug.wait <= 0) {
      bug.wait = 1;
      const bite = host.fire(damage, {
        miner: prey.id,
        bug: bug.kind,
        amount: row.bite * strength,
      });
      hurt(prey, bite.amount);
    }
  }
}
