import { addInventory, createHost } from "modyard";
import type { Figure, MeasureRow } from "../row.js";

/** How long `work` takes, and the longest that a timer had to wait meanwhile. */
async function timed<Result>(work: () => Promise<Result>) {
  const start = performance.now();
  let [last, stallMs] = [start, 0];
  const look = () => {
    stallMs = Math.max(stallMs, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(look, 1);
  const result = await work();
  look();
  clearInterval(timer);
  return { result, ms: last - start, stallMs };
}

async function saveAndRestore(count: number, random: () => number) {
  const host = await createHost();
  const inventory = addInventory(host);
  inventory.defineItem({ name: "gold", stack: 1000 });
  const amounts = Array.from({ length: count }, () => 1 + Math.floor(random() * 900));
  for (const [index, amount] of amounts.entries()) {
    await inventory.create(`chest${index}`, { slots: 20 });
    inventory.add(`chest${index}`, "gold", amount);
  }
  await host.flush();
  const save = await timed(() => host.save());
  for (let index = 0; index < count; index += 10) inventory.add(`chest${index}`, "gold", 1);
  await host.flush();
  const restore = await timed(() => host.restore(save.result));
  if (amounts.some((amount, index) => inventory.count(`chest${index}`, "gold") !== amount)) {
    throw new Error("A restored inventory differs from the one that was saved.");
  }
  await host.close();
  return { save, restore };
}

const saves: MeasureRow = {
  name: "saves.inventories",
  work: "a save of 10,000 and of 100,000 loaded inventories, and its restore after a tenth have changed",
  checks: true,
  async measure({ mode, random }) {
    const counts = mode === "full" ? [10_000, 100_000] : [100, 1_000];
    const runs = [await saveAndRestore(counts[0], random), await saveAndRestore(counts[1], random)];
    const figures = runs.flatMap(({ save, restore }, index): Figure[] => {
      const size = counts[index].toLocaleString("en-US");
      return [
        { label: `${size}: save`, value: save.ms, unit: "ms" },
        { label: `${size}: longest stall in the save`, value: save.stallMs, unit: "ms" },
        { label: `${size}: restore`, value: restore.ms, unit: "ms" },
        { label: `${size}: longest stall in the restore`, value: restore.stallMs, unit: "ms" },
        { label: `${size}: size`, value: save.result.length / 1e6, unit: "MB" },
      ];
    });
    for (const step of ["save", "restore"] as const) {
      figures.push({
        label: `${step}, for ten times as many`,
        value: runs[1][step].ms / runs[0][step].ms,
        unit: "×",
      });
    }
    return figures;
  },
};

export default saves;
