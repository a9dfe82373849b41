import { addChat, addHud, addInventory, defineHook, z } from "modyard";
import { colyseusTransport, createClient } from "modyard/client";
import { createRooms } from "modyard/colyseus";
import { StandInRoom } from "../../engines/colyseus/stand-in.js";
import type { Row } from "../row.js";

const PLAYERS = 10;
const TICK_MS = 50;

const damage = defineHook({
  name: "damage",
  kind: "modify",
  description: "A player is about to be hurt.",
  event: z.object({ player: z.string(), amount: z.number() }),
});

const MODS = Object.entries({
  armour: `hooks.on("damage", (hit) => { hit.amount /= 2; });`,
  score: `let total = 0; hooks.on("damage", ({ amount }) => { total += amount; });
    setInterval(() => storage.set("total", total), 1000);`,
  clock: `setInterval(() => hud.setBar({ id: "day", value: (Date.now() % 60000) / 60000 }), 1000);`,
  loot: `inventory.create("chest", { slots: 20 }); setInterval(() => inventory.add("chest", "gold"), 1000);`,
  wisps: `const wisps = Array.from({ length: 20 }, () => ({ x: 0, speed: Math.random() }));
    hooks.on("tick", ({ deltaMs }) => { for (const wisp of wisps) wisp.x += wisp.speed * deltaMs; });`,
}).map(([id, script]) => ({
  files: {
    "mod.json": JSON.stringify({
      id,
      version: "1.0.0",
      api: 1,
      permissions: ["storage", "hud", "inventory", "inventory.write"],
    }),
    "main.js": `import { hooks, hud, inventory, storage } from "modyard/mod"; ${script}`,
  },
}));

async function residentMB() {
  gc!();
  await new Promise((resolve) => setTimeout(resolve, 100));
  gc!();
  return process.memoryUsage().rss / 1e6;
}

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];

export default [10, 100].map((count): Row => ({
  name: `rooms.${count}`,
  work: `${count} rooms of five mods and ${PLAYERS} players, with stand-ins for Colyseus's rooms and stores in memory`,
  checks: count === 10,
  async measure({ mode }) {
    const rooms = createRooms();
    const opened = [];
    const startsMs: number[] = [];
    async function open() {
      const [room, startedAt] = [new StandInRoom(), performance.now()];
      const { host, server, carry } = await rooms.open(room, { hooks: [damage] });
      const inventory = addInventory(host);
      addChat(host);
      addHud(host);
      inventory.defineItem({ name: "gold", stack: 1_000 });
      carry(inventory, { settings: { slots: 30 }, created: (id) => inventory.add(id, "gold", 20_000) });
      await host.load(MODS, { grant: "all" });
      startsMs.push(performance.now() - startedAt);
      for (let n = 0; n < PLAYERS; n++) {
        const joined = await room.join({ id: `${room.roomId}.${n}` });
        // A client on another machine would say hello, and keep what it is sent there.
        await createClient(colyseusTransport(joined), { timeoutMs: Infinity }).ready;
        room.clients.at(-1).send = () => {};
      }
      return { room, host, server, inventory };
    }

    // The first room of a process compiles the engine.
    await (await open()).room.disconnect();
    const beforeMB = await residentMB();
    while (opened.length < count) opened.push(await open());

    const [ticks, ticksMs] = [mode === "check" ? 40 : 120, [] as number[]];
    for (let tick = 0; tick < ticks; tick++) {
      const startedAt = performance.now();
      for (const { host, server } of opened) {
        for (const { id } of server.players()) {
          if (host.fire(damage, { player: id, amount: 8 }).amount !== 4)
            throw new Error("A mod missed a hook.");
        }
        host.tick(TICK_MS);
      }
      ticksMs.push(performance.now() - startedAt);
      await new Promise((resolve) => setImmediate(resolve));
    }
    const afterMB = await residentMB();
    for (const { host, inventory } of opened) {
      const isWell = host.mods().every(({ state, fault }) => state === "running" && !fault);
      if (!isWell || inventory.count("@loot/chest") !== (ticks * TICK_MS) / 1_000)
        throw new Error("A mod failed.");
    }
    await rooms.close();
    const warm = ticksMs.slice(ticks / 2);
    return [
      { label: "process", value: afterMB, unit: "MB" },
      { label: "each room", value: (afterMB - beforeMB) / count, unit: "MB" },
      { label: "first room's start", value: startsMs[0], unit: "ms" },
      { label: "a later room's start", value: median(startsMs.slice(1)), unit: "ms" },
      {
        label: "mean tick of all rooms",
        value: warm.reduce((sum, ms) => sum + ms) / warm.length,
        unit: "ms",
      },
    ];
  },
}));
