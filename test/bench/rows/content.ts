import { addContent, createHost, defineTable, rowRef, z } from "modyard";
import type { Context, Row } from "../row.js";
import { timeInTurns } from "../timing.js";

const MODS = 100;
const row = z.object({
  lives: z.int().min(1),
  speed: z.number(),
  tags: z.array(z.string()),
  fears: rowRef("foes"),
});

type Rows = Record<string, z.output<typeof row>>;
type Patch = Record<string, { lives: number; speed: { $multiply: number } }>;

const baseRows = (count: number): Rows =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `foe${i}`,
      { lives: 1, speed: 2, tags: ["cave"], fears: `foe${i >> 4}` },
    ]),
  );

function patchOf(touched: number, rows: number, random: Context["random"]): Patch {
  const one = () => [
    `foe${Math.floor(random() * rows)}`,
    { lives: 2 + Math.floor(random() * 9), speed: { $multiply: 1.5 } },
  ];
  return Object.fromEntries(Array.from({ length: touched }, one));
}

function sourceOf(index: number, patch: Patch) {
  const id = `mod${String(index).padStart(3, "0")}`;
  const manifest = JSON.stringify({ id, version: "1.0.0", api: 1, permissions: ["content"] });
  return { id, files: { "mod.json": manifest, "data/foes.json": JSON.stringify(patch) } };
}

/** What a game would write for itself: it checks each merged row, but keeps no history and follows no reference. */
function mergeByHand(base: Rows, files: string[]): Rows {
  const rows = { ...base };
  for (const file of files) {
    for (const [id, { lives, speed }] of Object.entries(JSON.parse(file) as Patch)) {
      rows[id] = row.parse({ ...rows[id], lives, speed: rows[id].speed * speed.$multiply });
    }
  }
  return rows;
}

/** Each mod patches a hundredth as many rows as there are, and the first mod `firstTouches`. */
async function world(count: number, random: Context["random"], firstTouches = count / MODS) {
  const table = defineTable({ name: "foes", description: "", row, rows: baseRows(count) });
  const host = await createHost();
  const content = addContent(host, { tables: [table] });
  const sources = Array.from({ length: MODS }, (_, i) =>
    sourceOf(i, patchOf(i ? count / MODS : firstTouches, count, random)),
  );
  const byHand = () =>
    mergeByHand(
      table.rows!,
      sources.map(({ files }) => files["data/foes.json"]),
    );
  const rows = content.rows(table);
  return {
    host,
    rows,
    sources,
    byHand,
    load: () => host.load(sources, { grant: "all" }),
    check() {
      if (JSON.stringify(rows) !== JSON.stringify(byHand())) throw new Error("The merged rows are wrong.");
    },
  };
}

const sizesFor = (mode: Context["mode"]) => (mode === "check" ? [200, 2_000] : [10_000, 100_000]);

export default [
  {
    name: "content.merge",
    work: `loading ${MODS} mods that patch 10,000 rows, and ten times as many rows`,
    checks: true,
    async measure({ random, mode }) {
      const sizes = sizesFor(mode);
      const figures = [];
      for (const size of sizes) {
        const { host, sources, load, check, byHand } = await world(size, random);
        let [loadMs, handMs] = [Infinity, Infinity];
        for (let round = 0; round < (size === sizes[0] ? 3 : 2); round++) {
          for (const { id } of round > 0 ? sources.toReversed() : []) await host.unload(id);
          const start = performance.now();
          await load();
          const loaded = performance.now();
          byHand();
          [loadMs, handMs] = [Math.min(loadMs, loaded - start), Math.min(handMs, performance.now() - loaded)];
        }
        check();
        await host.close();
        figures.push({ size: size.toLocaleString("en"), loadMs, handMs });
      }
      return [
        ...figures.flatMap(({ size, loadMs, handMs }) => [
          { label: `load, ${size} rows`, value: loadMs, unit: "ms" },
          { label: `over a bare merge with zod, ${size} rows`, value: loadMs / handMs, unit: "×" },
        ]),
        { label: "ten times the rows", value: figures[1].loadMs / figures[0].loadMs, unit: "×" },
      ];
    },
  },
  {
    name: "content.reload",
    work: `reloading the first of ${MODS} mods, which changes 100 rows of 10,000 and of 100,000`,
    checks: true,
    async measure({ random, mode, budgetMs }) {
      const sizes = sizesFor(mode);
      const worlds = [];
      for (const size of sizes) {
        const one = await world(size, random, 100);
        const versions = [one.sources[0], sourceOf(0, patchOf(100, size, random))];
        let turn = 0;
        await one.load();
        const reload = async (times: number) => {
          while (times-- > 0) await one.host.reload(versions[0].id, (one.sources[0] = versions[++turn % 2]));
        };
        worlds.push({ ...one, reload });
      }
      const timings = await timeInTurns(
        worlds.map(({ reload }) => reload),
        mode === "check" ? 50 : budgetMs / 2,
      );
      for (const { check, host } of worlds) {
        check();
        await host.close();
      }
      return [
        ...timings.map(({ medianMs }, i) => ({
          label: `among ${sizes[i].toLocaleString("en")} rows`,
          value: medianMs,
          unit: "ms",
        })),
        { label: "the larger over the smaller", value: timings[1].medianMs / timings[0].medianMs, unit: "×" },
      ];
    },
  },
  {
    name: "content.read",
    work: "reading two fields of 1,000 of 10,000 patched rows",
    baseline: "a plain object",
    async setUp({ random, mode }) {
      const [size] = sizesFor(mode);
      const { host, rows, load, byHand } = await world(size, random);
      await load();
      const plain = byHand();
      const ids = Array.from({ length: 1_000 }, () => `foe${Math.floor(random() * size)}`);
      // Two copies of one loop, so that neither is slowed by having seen the other's objects.
      function modyard(count: number) {
        let sum = 0;
        while (count-- > 0) for (const id of ids) sum += rows[id].lives * rows[id].speed;
        return sum;
      }
      function baseline(count: number) {
        let sum = 0;
        while (count-- > 0) for (const id of ids) sum += plain[id].lives * plain[id].speed;
        return sum;
      }
      return {
        answers: () => ({ modyard: modyard(1), baseline: baseline(1) }),
        modyard,
        baseline,
        close: () => host.close(),
      };
    },
  },
] satisfies Row[];
