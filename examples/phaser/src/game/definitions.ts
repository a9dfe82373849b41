/** All that the game offers to mods. The page and `modyard check --game` both start from here. */
import {
  addContent,
  addHud,
  addJobs,
  addPanels,
  defineCapability,
  defineFunction,
  type Host,
  typedArray,
  z,
} from "modyard";
import { Arena } from "./arena.js";
import { runStart, shipStats, swarmMove, waveBreak, waveStart } from "./hooks.js";
import { en } from "./messages.js";
import { CELL, COLUMNS, distance, ROWS } from "./run.js";
import { gather } from "./swarm.js";
import { foes, weapons } from "./tables.js";
import { centerOf } from "./walls.js";

const capabilityOf = (arena: Arena) =>
  defineCapability({
    name: "arena",
    description: "Change the arena, the ship and its coins",
    functions: {
      status: defineFunction({
        description: "The ship's coins and health, and the arena's size in cells.",
        args: [],
        returns: z.object({ coins: z.int(), health: z.number(), columns: z.int(), rows: z.int() }),
        handler: () => ({
          coins: arena.run.coins,
          health: arena.run.ship.health,
          columns: COLUMNS,
          rows: ROWS,
        }),
      }),
      spend: defineFunction({
        description: "Takes coins. False if there are too few.",
        args: [z.int().min(0).describe("coins")],
        returns: z.boolean(),
        handler(_mod, coins) {
          if (coins > arena.run.coins) return false;
          arena.run.coins -= coins;
          return true;
        },
      }),
      repair: defineFunction({
        description: "Gives the ship health, up to 100.",
        args: [z.number().min(0).describe("health")],
        handler(_mod, health) {
          arena.run.ship.health = Math.min(arena.run.ship.health + health, 100);
        },
      }),
      hold: defineFunction({
        description: "Makes the game stand still until this is undone, or the mod stops.",
        args: [],
        registers: { what: "holds", max: 1 },
        handler(mod) {
          arena.holds.add(mod.id);
          return () => void arena.holds.delete(mod.id);
        },
      }),
      setWalls: defineFunction({
        description: "Sets the walls, row by row: 0 is floor. Those on top of the ship are left out.",
        args: [typedArray(Uint8Array).describe("cells")],
        fuel: 20_000,
        handler(_mod, cells) {
          const { run } = arena;
          run.walls = run.walls.map((_, i) =>
            cells[i] && distance(centerOf(i), run.ship) > 2 * CELL ? 1 : 0,
          );
        },
      }),
      releaseSwarm: defineFunction({
        description: "Brings motes until the wave ends. The hook swarmMove moves them.",
        args: [z.int().min(0).max(10_000).describe("count")],
        fuel: 100_000,
        handler: (_mod, count) => void (arena.run.swarm = gather(count)),
      }),
    },
  });

export default {
  hooks: [runStart, waveBreak, waveStart, shipStats, swarmMove],
  setup(host: Host): Arena {
    const arena = new Arena(host, addContent(host, { tables: [foes, weapons], messages: { en } }));
    host.offer(capabilityOf(arena));
    addJobs(host);
    addHud(host);
    addPanels(host);
    return arena;
  },
};
