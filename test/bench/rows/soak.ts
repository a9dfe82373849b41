import type { Worker } from "node:worker_threads";
import { addChat, addGrid, addHud, addInventory, addRules, addServer, createHost } from "modyard";
import { createClient } from "modyard/client";
import { MISBEHAVING } from "../../sandbox/misbehaving.js";
import type { Row } from "../row.js";

const MODS = 100;
const SAMPLES = 10;

function busyMod(id: string, misdeed = "") {
  const manifest = {
    id,
    version: "1.0.0",
    api: 1,
    permissions: ["storage", "inventory", "grid", "hud", "mods"],
    rules: ["rules.json"],
  };
  const script = `import { grid, hooks, hud, inventory, mods, storage } from "modyard/mod";
    inventory.defineItem({ name: "gem", stack: 10 });
    for (const name of ["left", "right"]) inventory.create(name, { grid: [4, 4] });
    if (inventory.count("left", "gem") + inventory.count("right", "gem") === 0) inventory.add("left", "gem", 25);
    mods.export("ping", (n) => n + 1);
    setInterval(() => {
      const [from, to] = Math.random() < 0.5 ? ["left", "right"] : ["right", "left"];
      inventory.transfer(from, to, "gem", 3);
      storage.set("k" + Math.floor(Math.random() * 5), { at: Date.now() });
      hud.setBar({ id: "b", value: Math.random() });
      mods.call("m" + Math.floor(Math.random() * ${MODS}), "ping", 1);
      if (Math.random() < 0.02) grid.pack({ width: 9, height: 9 }, Array(14).fill([2, 3]), { iterations: 2000 }).catch(() => {});
    }, 500);
    hooks.on("tick", () => { ${misdeed} });`;
  const rules = JSON.stringify({ [id]: { Mutate: "Accumulate", Value: { Mutate: "Random" } } });
  return { files: { "mod.json": JSON.stringify(manifest), "main.js": script, "rules.json": rules } };
}

export default {
  name: "host.soak",
  work: "100 busy mods with reloads, faults and killed workers, for MODYARD_SOAK_SECONDS",
  async measure({ random, budgetMs }) {
    const durationMs = Number(process.env.MODYARD_SOAK_SECONDS) * 1000 || budgetMs * 4;
    const workers = new Set<Worker>();
    process.on("worker", (worker) => workers.add(worker.once("exit", () => workers.delete(worker))));
    const host = await createHost();
    const inventory = addInventory(host);
    for (const add of [addChat, addGrid, addHud, addRules]) add(host);
    createClient(addServer(host).connect({ id: "ann" }));
    const counts = { reloads: 0, faults: 0, "killed workers": 0 };
    host.watch("fault", () => counts.faults++);
    for (const name of ["log", "warning"] as const) host.watch(name, () => {});
    const ids = Array.from({ length: MODS }, (_, i) => `m${i}`);
    const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
    await host.load(
      ids.map((id) => busyMod(id)),
      { grant: "all" },
    );

    // Stored data is meant to stay, and would grow up to its quota.
    const misdeeds = MISBEHAVING.filter(([name]) => !name.includes("stored data"));
    const samples: NodeJS.MemoryUsage[] = [];
    for (const start = performance.now(); samples.length < SAMPLES;) {
      for (let i = 0; i < 20; i++) host.tick(50);
      for (const worker of random() < 0.1 ? workers : []) {
        counts["killed workers"]++;
        void worker.terminate();
      }
      await host.idle();
      const stopped = host.mods().find(({ state }) => state !== "running");
      const id = stopped?.id ?? pick(ids);
      await host.reload(id, busyMod(id, stopped ? "" : pick(misdeeds)[1]));
      counts.reloads++;
      await host.flush();
      if (performance.now() - start < ((samples.length + 1) * durationMs) / SAMPLES) continue;
      gc!();
      await new Promise((resolve) => setTimeout(resolve, 50));
      samples.push(process.memoryUsage());
    }
    for (const id of ids) {
      for (const side of ["left", "right"]) await inventory.load(`@${id}/${side}`);
      const gems = inventory.count(`@${id}/left`) + inventory.count(`@${id}/right`);
      if (gems !== 25) throw new Error(`${id} has ${gems} gems, not 25.`);
    }
    const { ticks } = host;
    await host.close();
    const series = (key: "heapUsed" | "rss", label: string) =>
      [2, 6, 10].map((tenth) => ({
        label: `${label} at ${tenth * 10}%`,
        value: samples[tenth - 1][key] / 1e6,
        unit: "MB",
      }));
    return [
      ...series("heapUsed", "heap"),
      ...series("rss", "resident"),
      ...Object.entries({ ticks, ...counts }).map(([label, value]) => ({ label, value, unit: "" })),
    ];
  },
} satisfies Row;
