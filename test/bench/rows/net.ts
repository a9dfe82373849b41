import { deepStrictEqual } from "node:assert";
import { setImmediate } from "node:timers/promises";
import { addChat, addHud, addServer, createHost } from "modyard";
import { createClient, webSocketTransport } from "modyard/client";
import { serveWebSockets } from "modyard/node";
import { WebSocket } from "ws";
import { runners, scatterPrompts, TICK_MS } from "../crowd.js";
import type { Context, Figure, MeasureRow } from "../row.js";
import { median, quantile } from "../timing.js";

const WARM_UP_TICKS = 60;
/** Each tick, a player's health changes and they speak with these chances: 6 times a second, and twice a minute. */
const [HURT, SPEAK] = [1 / 10, 1 / 1_800];

async function connect(server, ids: string[], onBytes: (bytes: number) => void) {
  const service = await serveWebSockets(server, { identify: ({ url }) => ({ id: url.slice(1) }) });
  class Counted extends WebSocket {
    constructor(url: string) {
      super(url);
      this.on("message", (data: Buffer) => onBytes(data.length));
    }
  }
  const clients = ids.map((id) => createClient(webSocketTransport(service.url + id, { WebSocket: Counted })));
  await Promise.all(clients.map((client) => client.ready));
  return { service, clients };
}

/** Times the host's side of a tick, up to and including its writes to the sockets. The clients read in between. */
async function play(
  count: number,
  sharePositions: boolean,
  { random, budgetMs, mode }: Context,
): Promise<Figure[]> {
  const host = await createHost();
  const [server, chat, hud] = [addServer(host), addChat(host), addHud(host)];
  const world = server.channel("world", { requests: { sync: { handle() {} } } });
  const players = runners(count, scatterPrompts(hud, 1_000, random).side, random);
  let bytes = 0;
  const { service, clients } = await connect(
    server,
    players.map(({ id }) => id),
    (more) => (bytes += more),
  );

  async function tick() {
    const start = performance.now();
    for (const player of players) {
      const { id } = player;
      const position = player.run();
      server.update(id, { position });
      if (sharePositions)
        world.share(
          id,
          position.map((value) => Math.round(value * 100) / 100),
        );
      else
        world.set(
          id,
          id,
          position.map((value) => Math.round(value * 100) / 100),
        );
      if (random() < HURT) hud.setBar({ id: "health", player: id, label: "Health", value: random() });
      if (random() < SPEAK) chat.say(id, "Has anyone found the way down yet?");
    }
    host.tick(TICK_MS);
    const ms = performance.now() - start;
    await setImmediate();
    return ms;
  }
  const drain = () => Promise.all(clients.map((client) => client.channel("world").request("sync")));

  for (let done = 0; done < (mode === "check" ? 2 : WARM_UP_TICKS); done++) await tick();
  await drain();
  bytes = 0;
  const times: number[] = [];
  const end = performance.now() + (mode === "check" ? 0 : budgetMs / 2);
  do times.push(await tick());
  while (performance.now() < end);
  await drain();
  const bytesPerTick = bytes / times.length / count;

  players.forEach(({ id }, index) => deepStrictEqual(clients[index].channel("world").state, world.view(id)));
  for (const client of clients) client.close();
  await service.close();
  await host.close();
  const sees = sharePositions ? "sees all move" : "sees self move";
  return [
    { label: `${sees}: median tick`, value: median(times), unit: "ms" },
    { label: `${sees}: 99th percentile`, value: quantile(times, 0.99), unit: "ms" },
    { label: `${sees}: to a player in a tick`, value: bytesPerTick, unit: "bytes" },
  ];
}

export default [20, 200].map((count): MeasureRow => ({
  name: `net.players${count}`,
  work: `${count} WebSocket clients on loopback, all running, with bars, chat and 1,000 prompts`,
  checks: count === 20,
  measure: async (context) => [...(await play(count, false, context)), ...(await play(count, true, context))],
}));
