import { type Channel, z } from "modyard";
import { HEIGHT, WIDTH } from "../../mine/cave.js";
import type { Mine } from "../../mine/game.js";
import { dig } from "../../mine/hooks.js";
import { bugs } from "../../mine/tables.js";
import type { Bug, Miner } from "../../mine/world.js";
import type { BugView, MinerView, RuleSample, WorldShape } from "../protocol.js";
import { QUOTA } from "./shifts.js";

const MAX_PLOTTED = 6;
const AFTER_EVERY_MOD = { priority: Number.MIN_SAFE_INTEGER };

const rounded = (value: number): number => Math.round(value * 100) / 100;

function minerView({ id, name, lamp, bot, x, y, health, maxHealth, wait, digging }: Miner): MinerView {
  const swinging = health > 0 && wait > 0;
  return { id, name, lamp, bot, x: rounded(x), y: rounded(y), health: health / maxHealth, swinging, digging };
}

function bugView({ content }: Mine, { id, kind, x, y, health }: Bug): BugView {
  const full = content.row(bugs, kind)?.health ?? health;
  return { id, kind, x: rounded(x), y: rounded(y), health: rounded(health / full) };
}

function mothsView({ x, y, glow }: Mine["moths"]): string[] {
  const packed = ["", "", ""];
  const byte = (share: number): number => Math.max(0, Math.min(Math.round(share * 255), 255));
  glow.forEach((kind, i) => {
    if (kind > 0) packed[kind] += String.fromCharCode(byte(x[i]! / WIDTH), byte(y[i]! / HEIGHT));
  });
  return packed.map((bytes) => btoa(bytes));
}

/** Every number at the top of a rule file or among its `Vars`, so that one typed into the editor is plotted too. */
function ruleNumbers({ rules }: Mine): RuleSample["values"] {
  return rules
    .outputs()
    .filter(({ path, value }) => typeof value === "number" && (path.length === 1 || path[0] === "Vars"))
    .slice(0, MAX_PLOTTED)
    .map(({ path, value }) => [String(path.at(-1)), value as number]);
}

function shareRules(mine: Mine, channel: Channel<WorldShape>): void {
  let waves = 0;
  mine.rules.watch("step", () => {
    const wave = mine.tally.waves > waves;
    waves = mine.tally.waves;
    channel.share("sample", { seconds: mine.host.timeMs / 1000, values: ruleNumbers(mine), wave });
  });
}

/** Shows players the cave, and lets them point where to go. Gives the function to call after each tick. */
export function addWorldChannel(mine: Mine): () => void {
  const channel = mine.server.channel<WorldShape>("world", {
    requests: {
      walkTo: {
        payload: z.object({
          x: z
            .number()
            .min(1)
            .max(WIDTH - 1),
          y: z
            .number()
            .min(1)
            .max(HEIGHT - 1),
        }),
        handle({ id }, goal) {
          const miner = mine.miners.get(id);
          if (miner) miner.goal = goal;
        },
      },
    },
  });
  shareRules(mine, channel);
  mine.host.on(
    dig,
    ({ miner, ore, count }) => {
      const { x, y } = mine.miners.get(miner)!;
      channel.broadcast("dug", { x, y, ore, count });
    },
    AFTER_EVERY_MOD,
  );
  // A key whose value is unchanged is not sent, so a dug tile costs one row.
  return () => {
    for (let y = 0; y < HEIGHT; y++)
      channel.share(`row:${y}`, mine.cave.tiles.slice(y * WIDTH, (y + 1) * WIDTH));
    channel.share("miners", [...mine.miners.values()].map(minerView));
    channel.share(
      "bugs",
      [...mine.bugs].map((bug) => bugView(mine, bug)),
    );
    channel.share("moths", mothsView(mine.moths));
    channel.share("cart", rounded(mine.haul() / QUOTA));
  };
}
