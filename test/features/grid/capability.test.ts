import { addGrid } from "modyard";
import { expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { cutUp, sizesOf } from "../../kernel/wasm-core/pack-oracle.js";
import { mod, testHost } from "../../support/mods.js";

const hardItems = sizesOf(cutUp(200, 200, 70, seededRandom(6)));

const gridMod = (id: string, script: string, permissions = ["grid"]) =>
  mod(
    id,
    `import { grid, hooks } from "modyard/mod";
    const show = (value) => console.log(JSON.stringify(value));
    const refused = (error) => console.log(error.code + ": " + error.message);
    const packHard = (options) => grid.pack({ width: 200, height: 200 }, ${JSON.stringify(hardItems)}, options);
    ${script}`,
    { permissions },
  );

async function open(options = {}) {
  const harness = await testHost(options);
  return { ...harness, grids: addGrid(harness.host) };
}

test("first fit answers at once, and a batch at the next tick", async () => {
  const { load, logs, ticks, host } = await open();
  await load(
    gridMod(
      "a",
      `const layout = { width: 4, height: 2, taken: [[0, 0, 1, 2]], rotate: true };
      show([grid.firstFit(layout, [1, 3]), grid.firstFit(layout, [1, 3, false])]);
      grid.fitBatch([{ ...layout, items: [[2, 2], [2, 2], [2, 1]] }]).then(show);`,
    ),
  );
  await host.idle();
  expect(logs.map((line) => JSON.parse(line))).toEqual([[{ x: 1, y: 0, rotated: true }, null]]);
  await ticks();
  expect(JSON.parse(logs[1])).toEqual([
    [{ x: 1, y: 0, rotated: false }, null, { x: 3, y: 0, rotated: true }],
  ]);
});

test("a mod gets the layout that the game gets", async () => {
  const { load, logs, ticks, grids, warnings } = await open();
  await load(gridMod("a", "packHard({ seed: 4, iterations: 500 }).then(show);"));
  await ticks();
  expect(JSON.parse(logs[0])).toEqual(
    await grids.pack(grids.create(200, 200), hardItems, { seed: 4, iterations: 500 }),
  );
  expect(warnings).toEqual([]);
});

test.each([
  ["grid.firstFit({ width: 257, height: 1 }, [1, 1])", /^bad-argument: .*width must be at most 256/],
  [
    "grid.firstFit({ width: 2, height: 2, taken: [[1, 1, 2, 1]] }, [1, 1])",
    /^bad-argument: .*taken\[0\].* leaves/,
  ],
  ["grid.fitBatch([{ width: 2, height: 2, items: [[0, 1]] }])", /^bad-argument: .*items\[0\]\[0\]/],
  ["packHard({ iterations: 50001 })", /^bad-argument: .*at most 50000/],
  ["packHard({ timeMs: 5 })", /^bad-argument: .*timeMs/],
  ["grid.pack({ width: 9, height: 9 }, Array(1024).fill([1, 1]))", /^over-quota: .*1024/],
  ["Promise.all(Array.from({ length: 9 }, () => packHard({ iterations: 1 })))", /^over-quota: .*grid jobs/],
])("%s is refused", async (call, message) => {
  const { load, logs, ticks } = await open();
  await load(gridMod("a", `(async () => ${call})().catch(refused);`));
  await ticks();
  expect(logs).toEqual([expect.stringMatching(message)]);
});

test("it needs its permission", async () => {
  const { load, faults } = await open();
  await load(gridMod("a", "grid.firstFit({ width: 1, height: 1 }, [1, 1]);", []));
  expect(faults).toMatchObject([{ code: "not-permitted" }]);
});

test("a mod with many jobs holds up the game for one of them, and gets its quota back", async () => {
  const { load, logs, host, ticks, grids } = await open({ workers: { count: 1 } });
  await load(
    gridMod(
      "a",
      `const flood = () => { for (let i = 0; i < 8; i++) packHard().then(() => show(i), refused); };
    flood();
    let tick = 0;
    hooks.on("tick", () => { if (++tick === 3) flood(); });`,
    ),
  );
  await grids.fitBatch([]);
  host.tick(50);
  expect(logs.length).toBeLessThan(3);
  await ticks(3);
  expect(logs.join("")).toBe("0123456701234567");
});

test("the jobs of a mod that is unloaded are dropped", async () => {
  const { load, logs, host, ticks, faults } = await open();
  await load(gridMod("a", "for (let i = 0; i < 8; i++) packHard().then(show, refused);"));
  await host.unload("a");
  await ticks(2);
  expect([logs, faults]).toEqual([[], []]);
});

test("a mod pays for the size of its layout", async () => {
  const { load, status } = await open();
  const script = (side: number) =>
    `grid.firstFit({ width: 256, height: 256, taken: Array(100).fill([0, 0, ${side}, ${side}]) }, [1, 1]);`;
  await load(gridMod("small", script(100)), gridMod("large", script(256)));
  expect(status("large").fuel - status("small").fuel).toBeGreaterThan(80_000);
});
