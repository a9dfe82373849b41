/** A small co-op mining game. It uses only Modyard's public entry points, and runs on Node and in a browser. */
import {
  addChat,
  addContent,
  addGrid,
  addHud,
  addInput,
  addInventory,
  addOverrides,
  addPanels,
  addRules,
  addServer,
  type Chat,
  type Host,
  type Hud,
  type Input,
} from "modyard";
import { createClient } from "modyard/client";
import type { Game } from "modyard/testing";
import { botIntent } from "./bots.js";
import { spawnWave, stepBugs } from "./bugs.js";
import { crewCapability } from "./capability.js";
import { Cave, CHEST_PLACE, distance, randomNumbers } from "./cave.js";
import { addControls, playerIntent } from "./controls.js";
import { hooks } from "./hooks.js";
import { CART, CHEST, packOf, stock, worth } from "./items.js";
import { messages } from "./messages.js";
import { addMiner, heal, newCave, stepMiner } from "./miners.js";
import { type Moths, newMoths, stepMoths } from "./moths.js";
import { bugs, ores } from "./tables.js";
import { vocabulary } from "./vocabulary.js";
import type { World } from "./world.js";

export interface Mine extends World {
  chat: Chat;
  hud: Hud;
  input: Input;
  moths: Moths;
  /** Adds a miner whom the game steers. */
  addBot(name: string): void;
  /** What the ore in the cart is worth. */
  haul(): number;
  /** Plays on. Call it after each `host.tick`. */
  afterTick(deltaMs: number): void;
}

const BOT_PREFIX = "bot:";
const CHEST_RANGE = 3;

function tellRules(mine: Mine): void {
  const miners = [...mine.miners.values()];
  const health = miners.reduce((sum, miner) => sum + miner.health / miner.maxHealth, 0);
  mine.rules.set({
    Miners: miners.length,
    MinersDown: miners.filter((miner) => miner.health === 0).length,
    TeamHealth: miners.length > 0 ? health / miners.length : 1,
    Haul: mine.haul(),
    Bugs: mine.bugs.size,
  });
}

function addChest({ hud, inventory }: Mine): void {
  hud.setPrompt({
    position: [CHEST_PLACE.x, CHEST_PLACE.y],
    label: "@game:supplyChest",
    distance: CHEST_RANGE,
    options: [
      {
        label: "@game:open",
        key: "E",
        holdMs: 500,
        onSelect: (player) => void inventory.open(player, CHEST),
      },
    ],
  });
}

/** Adds the game to a host that was made with its `hooks`. */
export async function setUpMine(host: Host, seed = 20_260): Promise<Mine> {
  const random = randomNumbers(seed);
  const input = addInput(host);
  const inventory = addInventory(host);
  const content = addContent(host, { tables: [bugs, ores], messages });
  addControls(input);
  const server = addServer(host, {
    joined: (player) => void addMiner(mine, player, player.id.startsWith(BOT_PREFIX)),
    left({ id }) {
      mine.miners.delete(id);
      void inventory.unload(packOf(id));
    },
  });
  const mine: Mine = {
    ...{ host, server, content, inventory, input, random },
    rules: addRules(host, vocabulary),
    chat: addChat(host),
    hud: addHud(host),
    cave: new Cave(random, content.rows(ores)),
    miners: new Map(),
    bugs: new Set(),
    moths: newMoths(),
    tally: { waves: 0, spawned: 0, removed: 0, killed: 0, dug: 0 },
    addBot: (name) => void createClient(server.connect({ id: BOT_PREFIX + name, name })),
    haul: () => worth(inventory, CART),
    afterTick(deltaMs) {
      for (const miner of mine.miners.values()) {
        const intent = miner.bot ? botIntent(mine, miner) : playerIntent(mine, input, miner);
        stepMiner(mine, miner, intent, deltaMs / 1000);
        if (distance(miner, CHEST_PLACE) > CHEST_RANGE) inventory.close(miner.id, CHEST);
      }
      stepBugs(mine, deltaMs / 1000);
      stepMoths(mine, mine.moths, deltaMs / 1000);
      tellRules(mine);
    },
  };
  content.watch(ores, () => newCave(mine));
  addGrid(host);
  addPanels(host);
  // The quota of a shift is in ore's worth, so its price stays the game's.
  addOverrides(host, { locked: { items: { "*": ["price"] } } });
  host.offer(crewCapability(mine));
  mine.rules.watch("wave", ({ difficulty, enemies }) => spawnWave(mine, difficulty, enemies));
  await stock(inventory);
  inventory.onUse("bandage", ({ player }) => heal(mine.miners.get(player ?? ""), 40) || "You are not hurt.");
  addChest(mine);
  return mine;
}

/** For `modyard run --game`, `check`, `dev` and `types`. Two bots join with the first tick, when the mods have loaded. */
export default {
  hooks,
  async setup(host) {
    const mine = await setUpMine(host);
    return {
      ...mine,
      afterTick(deltaMs: number) {
        if (host.ticks === 1) for (const name of ["Digger", "Hauler"]) mine.addBot(name);
        mine.afterTick(deltaMs);
      },
    };
  },
} satisfies Game;
