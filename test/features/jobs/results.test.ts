import fc from "fast-check";
import { addRecordings } from "modyard";
import { replayMod } from "modyard/testing";
import { expect, test } from "vitest";
import { jobHost, jobMod } from "./job-mods.js";

/** Takes three fifths of every tick's fuel. */
const BUSY = 'hooks.on("tick", () => { for (let i = 0; i < 50_000; i++); });';

test("a plain list of 128×64 numbers arrives as it was, and leaves the mod most of its tick", async () => {
  const { load, ticks, logs, status } = await jobHost({ workers: { count: 0 } });
  const files = {
    "work.ts":
      "export const noise = () => ({ cells: [-0, NaN, 3, ...Array.from({ length: 8189 }, Math.random)] });",
  };
  await load(
    jobMod(
      "a",
      `run("noise").then(({ cells }) => console.log(Array.isArray(cells), cells.length, 1 / cells[0], cells[1], cells[2]));`,
      files,
    ),
  );
  const before = status("a").fuel;
  await ticks();
  expect(logs).toEqual(["true 8192 -Infinity NaN 3"]);
  expect(status("a").fuel - before).toBeLessThan(500_000);
});

test.each([
  ["4,096 tiles", "Array.from({ length: 4096 }, (_, i) => ({ x: i % 64, y: i >> 6, height: Math.sin(i) }))"],
  [
    "tiles beside a typed array",
    "({ bytes: new Uint8Array(9), tiles: Array.from({ length: 9000 }, (_, i) => [i, undefined]) })",
  ],
  [
    "a table of 12,000 cells",
    'Object.fromEntries(Array.from({ length: 12_000 }, (_, i) => ["cell " + i, i]))',
  ],
  ["130,000 numbers", "Array.from({ length: 130_000 }, (_, i) => i / 7)"],
  ["numbers that are slow to read", "Array.from({ length: 6000 }, (_, i) => [1.2345678912345677e-300 * i])"],
  ["a long text", '"é😀\\n".repeat(50_000)'],
  ["8 MiB of bytes", "new Uint8Array(8 << 20)"],
])("%s reach a busy mod whole, and cause no fault", async (_what, expression) => {
  const { host, load, ticks, logs, faults } = await jobHost({ workers: { count: 0 } });
  const tell =
    "(value) => [Object.prototype.toString.call(value), value.length, value[4000], value.tiles?.at(-1), value['cell 11999']]";
  const body = `${BUSY} run("make").then((value) => console.log(JSON.stringify((${tell})(value))));`;
  await load(jobMod("a", body, { "work.ts": `export const make = () => ${expression};` }));
  while (logs.length + faults.length === 0 && host.ticks < 20) await ticks();
  expect(faults).toEqual([]);
  expect(JSON.parse(logs[0])).toEqual(
    JSON.parse(JSON.stringify(eval(`(${tell})(${expression})`)), (_, item) =>
      typeof item === "number" ? expect.closeTo(item, 10) : item,
    ),
  );
});

test("a result that comes in many pieces is the value that the job gave", async () => {
  const key = fc.oneof(fc.string(), fc.constantFrom("__proto__", "0", "then"));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.integer(),
        fc.constant(null),
        fc.string({ unit: "binary" }).map((text) => text.repeat(200)),
      ),
      fc.array(fc.integer(), { minLength: 16, maxLength: 40 }),
      fc.array(tie("value"), { maxLength: 12 }),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 12 }).map(Object.fromEntries),
    ),
  }));
  const texts = fc
    .sample(fc.array(value, { minLength: 3 }), { seed: 1, numRuns: 25 })
    .map((one) => JSON.stringify(one));
  const limits = {
    jobResultFuel: 80_000,
    callFuel: 1e8,
    tickFuel: 1e8,
    valueChars: 1e7,
    sourceBytes: 1e7,
    loadFuel: 1e9,
  };
  const { host, load, ticks, logs, faults } = await jobHost({ workers: { count: 0 }, limits });
  const body = `import texts from "./texts.json";
    for (const text of texts) run("parse", text).then((value) => console.log(JSON.stringify(value) === text));`;
  await load(
    jobMod("a", body, {
      "texts.json": JSON.stringify(texts),
      "work.ts": "export const parse = (text) => JSON.parse(text);",
    }),
  );
  while (logs.length < texts.length && host.ticks < 2000) await ticks();
  expect({ logs, faults }).toEqual({ logs: texts.map(() => "true"), faults: [] });
  expect(host.ticks).toBeGreaterThan(50);
});

test("jobs that end together leave the mod's handlers their fuel", async () => {
  const { load, ticks, logs, faults } = await jobHost({ workers: { count: 0 } });
  const body = `${BUSY} for (let n = 0; n < 30; n++) run("sum", n).then(() => { for (let i = 0; i < 5000; i++); console.log(n); });`;
  await load(jobMod("a", body));
  await ticks(10);
  expect(faults).toEqual([]);
  expect(logs.slice(1)).toEqual(Array.from({ length: 30 }, (_, n) => `${n}`));
});

test.each([
  ["a list", "Array(9000).fill(1)"],
  ["a list under a long key", '({ ["k".repeat(1e5)]: Array(20).fill(1) })'],
])(
  "a mod that meddles with the reading of %s gets no more in a tick than that is allowed",
  async (_what, result) => {
    const { load, ticks, logs, status } = await jobHost({ workers: { count: 0 } });
    const body = `Object.defineProperty(Float64Array.prototype, "length", { get() { for (;;); } }); show(run("make"));`;
    await load(jobMod("a", body, { "work.ts": `export const make = () => ${result};` }));
    for (let i = 0; i < 4; i++) {
      const before = status("a").fuel;
      await ticks();
      expect(status("a").fuel - before).toBeLessThan(1_100_000);
    }
    expect(logs).toEqual([expect.stringMatching(/^out-of-fuel/)]);
  },
);

test("a grid of plain lists goes to a job as it is, for a fifth of a tick's fuel", async () => {
  const { load, ticks, logs, status } = await jobHost({ workers: { count: 0 } });
  const body = `const grid = Array.from({ length: 64 }, (_, y) => Array.from({ length: 64 }, (_, x) => x / 3 + y));
    const odd = [-0, ...grid[0]], holes = [...grid[0], , 1], mixed = [...grid[0], "1"];
    setTimeout(() => show(run("look", { grid, odd, holes, mixed })));`;
  const work = `export const look = ({ grid, odd, holes, mixed }) =>
    [Array.isArray(grid[9]), grid[9][1], Object.is(odd[0], -0), typeof holes[64], mixed[64]];`;
  await load(jobMod("a", body, { "work.ts": work }));
  const before = status("a").fuel;
  await ticks();
  expect(status("a").fuel - before).toBeLessThan(250_000);
  await ticks();
  expect(logs).toEqual([JSON.stringify([true, 1 / 3 + 9, true, "undefined", "1"])]);
});

test("a result that came in pieces replays", async () => {
  const { host, load, ticks, logs } = await jobHost({ workers: { count: 0 } });
  const recordings = addRecordings(host);
  await recordings.start("a");
  const work = "export const make = (row) => Array.from({ length: 300 }, (_, i) => ({ i, row }));";
  await load(
    jobMod("a", 'run("make", Array(20).fill(0.5)).then((rows) => console.log(rows[299].row[19]));', {
      "work.ts": work,
    }),
  );
  await ticks(5);
  expect(logs).toEqual(["0.5"]);
  expect(await replayMod(recordings.file("a"))).toMatchObject({
    diverged: false,
    logs: [{ text: "0.5" }],
  });
});
