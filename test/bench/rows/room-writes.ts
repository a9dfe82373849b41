import { addInventory } from "modyard";
import { createRooms } from "modyard/colyseus";
import { StandInRoom } from "../../engines/colyseus/stand-in.js";
import type { Row } from "../row.js";

const ROOMS = 100;

export default {
  name: "rooms.writes",
  work: `${ROOMS} rooms that write a 20-stack inventory each, on one connection to PostgreSQL on loopback, without fsync`,
  async measure({ budgetMs }) {
    const { startCluster } = await import("../../postgres/database.js");
    const cluster = await startCluster().catch((error: Error) => error);
    if (cluster instanceof Error) return { skipped: cluster.message };
    const rooms = createRooms({ database: { url: cluster.url } });
    try {
      const opened = [];
      for (let n = 0; n < ROOMS; n++) {
        const { host } = await rooms.open(new StandInRoom());
        const inventory = addInventory(host);
        inventory.defineItem({ name: "gold", stack: 1_000 });
        await inventory.create(`chest${n}`, { slots: 30 });
        inventory.add(`chest${n}`, "gold", 19_001);
        await host.flush();
        opened.push({ host, inventory });
      }
      const startedAt = performance.now();
      let rounds = 0;
      for (; performance.now() - startedAt < budgetMs; rounds++) {
        for (const [n, { inventory }] of opened.entries()) {
          if (!inventory.add(`chest${n}`, "gold").ok) throw new Error("A change was refused.");
        }
        await Promise.all(opened.map(({ host }) => host.flush()));
      }
      return [
        { label: "a room's write", value: (performance.now() - startedAt) / (rounds * ROOMS), unit: "ms" },
      ];
    } finally {
      await rooms.close().finally(cluster.stop);
    }
  },
} satisfies Row;
