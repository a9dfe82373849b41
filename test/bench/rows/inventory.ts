import { addInventory, createHost } from "modyard";
import type { Context, Figure, MeasureRow } from "../row.js";
import { timeInTurns } from "../timing.js";

const ITEMS = [
  { name: "coin", weight: 0.01, stack: 1_000 },
  { name: "gem", weight: 0.1, stack: 10 },
  { name: "potion", weight: 0.5, stack: 5, size: [1, 2] },
  { name: "sword", weight: 3, size: [1, 3] },
  { name: "shield", weight: 5, size: [2, 2] },
];
/** Ten stacks. */
const CONTENTS = [500, 25, 13, 2, 1].map((count, index) => ({ name: ITEMS[index].name, count }));
const ITEMS_EACH = CONTENTS.reduce((sum, { count }) => sum + count, 0);
const OPERATIONS_PER_ROUND = 4;
const PLAYED = 1_000;

/** Keeps nothing, so that the memory measured is that of live inventories. Records are still made and encoded. */
const forgetfulStore = {
  open: async () => ({
    read: async (_space, keys) => keys.map(() => undefined),
    keys: async () => [],
    write: async () => undefined,
    close: async () => undefined,
  }),
};

function heapBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** A host with this many saved inventories loaded, half of them grids. */
async function populate(size: number, random: Context["random"]) {
  const host = await createHost({ store: forgetfulStore });
  const inventory = addInventory(host);
  for (const item of ITEMS) inventory.defineItem(item);
  const before = heapBytes();
  const ids = Array.from({ length: size }, (_, index) => `stash:${index}`);
  for (const [index, id] of ids.entries()) {
    await inventory.create(id, index % 2 ? { grid: [10, 6], maxWeight: 100 } : { slots: 40, maxWeight: 100 });
    inventory.replace(id, CONTENTS);
  }
  await host.flush();
  const bytesEach = (heapBytes() - before) / size;

  const rounds = (among: number) => (count: number) => {
    const pick = () => ids[Math.floor(random() * among) * (size / among)];
    let seen = 0;
    for (let round = 0; round < count; round++) {
      const [a, b] = [pick(), pick()];
      if (!inventory.add(a, "gem", 2).ok) throw new Error("There was no room for a gem.");
      seen += inventory.count(b, "potion");
      const moved = inventory.transfer(a, b, "gem", 2).ok;
      inventory.remove(moved ? b : a, "gem", 2);
    }
    return seen;
  };
  async function close() {
    const total = ids.reduce((sum, id) => sum + inventory.count(id), 0);
    if (total !== size * ITEMS_EACH) throw new Error(`${size * ITEMS_EACH} items have become ${total}.`);
    await host.close();
  }
  return { host, size, bytesEach, rounds, close };
}

export default {
  name: "inventory.scale",
  work: "add, count, transfer and remove among loaded inventories of ten stacks",
  checks: true,
  async measure({ mode, budgetMs, random }): Promise<Figure[]> {
    const sizes = { full: [1_000, 10_000, 100_000], quick: [1_000, 10_000], check: [1_000, 2_000] }[mode];
    const worlds = [];
    for (const size of sizes) worlds.push(await populate(size, random));
    const largest = worlds.at(-1);
    const ticks =
      ({ host }) =>
      (count: number) => {
        for (let tick = 0; tick < count; tick++) host.tick(16);
      };
    // Saving is timed apart, since a small world would save one record for many changes.
    const calls = await timeInTurns(
      [...worlds.map(({ rounds, size }) => rounds(size)), largest.rounds(PLAYED)],
      mode === "check" ? 50 : budgetMs,
    );
    for (const { host } of worlds) await host.flush();
    const saving = async (count: number) => {
      largest.rounds(largest.size)(count);
      await largest.host.flush();
    };
    const [saved, firstTick, lastTick] = await timeInTurns(
      [saving, ticks(worlds[0]), ticks(largest)],
      mode === "check" ? 50 : budgetMs / 2,
    );
    for (const world of worlds) await world.close();

    const micros = ({ medianMs }) => (medianMs * 1_000) / OPERATIONS_PER_ROUND;
    const [fewest, most] = [sizes[0], largest.size].map((size) => size.toLocaleString("en"));
    return [
      ...sizes.map((size, index) => ({
        label: `an operation among ${size.toLocaleString("en")}`,
        value: micros(calls[index]),
        unit: "µs",
      })),
      {
        label: `cost among ${most} over ${fewest}`,
        value: micros(calls.at(-2)) / micros(calls[0]),
        unit: "×",
        atMost: 1.5,
      },
      {
        label: `the same, using ${fewest} of them`,
        value: micros(calls.at(-1)) / micros(calls[0]),
        unit: "×",
      },
      { label: `an operation among ${most}, with encoding for the store`, value: micros(saved), unit: "µs" },
      {
        label: `an idle tick with ${most} over ${fewest}`,
        value: lastTick.medianMs / firstTick.medianMs,
        unit: "×",
      },
      { label: "memory for each inventory", value: largest.bytesEach, unit: "B" },
    ];
  },
} satisfies MeasureRow;
