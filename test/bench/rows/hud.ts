import { addHud, addServer, createHost } from "modyard";
import { createClient, hudOf } from "modyard/client";
import { runners, scatterPrompts, TICK_MS } from "../crowd.js";
import type { Context, MeasureRow } from "../row.js";
import { timeInTurns } from "../timing.js";

const PLAYERS = 100;
/** Ticks in one sample, since a game does not start each tick with caches that another world has filled. */
const BATCH = 10;
const VIEW_DISTANCE = 5;

async function world(count: number, random: Context["random"]) {
  const host = await createHost({ limits: { promptsShown: 64 } });
  const [server, hud] = [addServer(host), addHud(host)];
  const start = performance.now();
  const { side, positions } = scatterPrompts(hud, count, random);
  const setMs = (performance.now() - start) / count;
  const players = runners(PLAYERS, side, random);
  const clients = players.map(({ id, position }) => createClient(server.connect({ id, position })));
  await Promise.all(clients.map((client) => client.ready));
  return {
    host,
    setMs,
    /** The clients' reading is timed too, since they share the process. */
    async tick(times: number) {
      for (let done = 0; done < times * BATCH; done++) {
        for (const player of players) server.update(player.id, { position: player.run() });
        host.tick(TICK_MS);
        await undefined;
      }
    },
    check() {
      players.forEach(({ id, position: [x, y] }, index) => {
        const near = positions.filter(([px, py]) => (px - x) ** 2 + (py - y) ** 2 <= VIEW_DISTANCE ** 2);
        const shown = hudOf(clients[index])
          .frame()
          .prompts.map(({ position }) => position);
        if (String(shown.sort()) !== String(near.sort()))
          throw new Error(`${id} is shown the wrong prompts.`);
      });
    },
  };
}

export default {
  name: "hud.prompts",
  work: `a tick of ${PLAYERS} running players among 1,000 and 100,000 prompts, equally dense`,
  checks: true,
  async measure({ random, budgetMs, mode }) {
    const counts = mode === "check" ? [100, 1_000] : [1_000, 100_000];
    const worlds = [await world(counts[0], random), await world(counts[1], random)];
    const timings = await timeInTurns(
      worlds.map(({ tick }) => tick),
      mode === "check" ? 50 : budgetMs,
    );
    for (const { check, host } of worlds) {
      check();
      await host.close();
    }
    return [
      ...timings.map(({ medianMs }, index) => ({
        label: `tick, ${counts[index].toLocaleString("en")} prompts`,
        value: medianMs / BATCH,
        unit: "ms",
      })),
      { label: "the larger over the smaller", value: timings[1].medianMs / timings[0].medianMs, unit: "×" },
      { label: "adding a prompt", value: worlds[1].setMs * 1000, unit: "µs" },
    ];
  },
} satisfies MeasureRow;
