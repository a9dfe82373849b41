import fc from "fast-check";
import { createGrids } from "modyard";
import { afterAll, expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { areaOf, coveredBy, cutUp, fillTaken, mostCovered, type Problem, sizesOf } from "./pack-oracle.js";

const grids = await createGrids();
afterAll(() => grids.close());

function pack(problem: Problem, options = {}) {
  const grid = fillTaken(grids.create(problem.width, problem.height), problem);
  return grids.pack(grid, problem.items, { rotate: problem.rotate, ...options });
}

const upTo = (max: number, min = 1) => fc.noBias(fc.integer({ min, max }));

function problems(sides: fc.Arbitrary<number>, itemSide: number, lockSide: number, maxItems: number) {
  return fc.tuple(sides, sides).chain(([width, height]) => {
    const lock = fc
      .tuple(upTo(width - 1, 0), upTo(height - 1, 0), upTo(lockSide), upTo(lockSide))
      .map(([x, y, w, h]) => [x, y, Math.min(w, width - x), Math.min(h, height - y)]);
    const item = fc.tuple(upTo(itemSide), upTo(itemSide), fc.constantFrom(undefined, undefined, true, false));
    return fc.record({
      width: fc.constant(width),
      height: fc.constant(height),
      taken: fc.array(lock, { maxLength: 4 }),
      items: fc.array(item, { maxLength: maxItems, size: "max" }),
      rotate: fc.boolean(),
    }) as fc.Arbitrary<Problem>;
  });
}

test("on small problems the search ends by itself, with the result of trying every layout", async () => {
  const seen = { fits: 0, fullByArea: 0, fullByShape: 0 };
  const property = fc.asyncProperty(problems(upTo(6, 4), 4, 2, 7), async (problem) => {
    const result = await pack(problem, { iterations: Infinity });
    const [most, area] = [mostCovered(problem), areaOf(problem.items)];
    expect(result.reason).toBe(most === area ? undefined : "cannot-fit");
    seen[result.ok ? "fits" : area > problem.width * problem.height ? "fullByArea" : "fullByShape"]++;
    expect(coveredBy(problem, result)).toBe(most);
  });
  await fc.assert(property, { seed: 3, numRuns: 1000 });
  expect(Math.min(seen.fits, seen.fullByArea, seen.fullByShape)).toBeGreaterThan(60);
});

test("layouts are legal at every size, with locks and turning items", async () => {
  const property = fc.asyncProperty(
    problems(upTo(256), 70, 60, 120),
    upTo(200, 0),
    async (problem, iterations) => {
      const result = await pack(problem, { iterations });
      expect(coveredBy(problem, result) === areaOf(problem.items)).toBe(result.ok);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 200 });
});

test("a grid that was cut up is put together again, also around locked parts", async () => {
  const random = seededRandom(5);
  for (let round = 0; round < 120; round++) {
    const [width, height] = [8 + Math.floor(random() * 248), 8 + Math.floor(random() * 248)];
    const parts = cutUp(width, height, 13, random);
    const taken = parts.splice(0, round % 4);
    const problem = { width, height, taken, items: sizesOf(parts), rotate: round % 3 === 0 };
    const result = await pack(problem, { iterations: 200_000 });
    expect([round, result.ok, coveredBy(problem, result)]).toEqual([round, true, areaOf(problem.items)]);
  }
});

const hard = { width: 200, height: 200, items: sizesOf(cutUp(200, 200, 70, seededRandom(6))), rotate: true };

test("a search that runs out says so, and improves with its budget", async () => {
  const results = await Promise.all([0, 100, 20_000].map((iterations) => pack(hard, { iterations })));
  const [greedy, brief, long] = results.map((result) => coveredBy(hard, result));
  expect(results.map(({ reason }) => reason)).toEqual(Array(3).fill("no-fit-found"));
  expect(brief).toBeGreaterThan(greedy);
  expect(long).toBeGreaterThan(brief);
  expect(long / 200 ** 2).toBeGreaterThan(0.985);
});

test("the seed and the iterations decide the layout, on a worker or not", async () => {
  const alone = await createGrids({ workers: { count: 0 } });
  const options = { rotate: true, iterations: 3000, seed: 9 };
  const result = await pack(hard, options);
  expect(await alone.pack(alone.create(200, 200), hard.items, options)).toEqual(result);
  expect(await pack(hard, { ...options, seed: 10 })).not.toEqual(result);
});

test("a budget of time ends the search", async () => {
  expect(await pack(hard, { timeMs: 20 })).toMatchObject({ reason: "no-fit-found" });
});

test("tidying puts large items first, top left, and turns none without need", async () => {
  const items = [[1, 1], [1, 3], [2, 2], [2, 3]] as const; // prettier-ignore
  expect((await pack({ width: 10, height: 4, items: [...items], rotate: true })).placed).toEqual([
    { index: 0, x: 5, y: 0, rotated: false },
    { index: 1, x: 4, y: 0, rotated: false },
    { index: 2, x: 2, y: 0, rotated: false },
    { index: 3, x: 0, y: 0, rotated: false },
  ]);
});

test("counting proves that many items of a size cannot fit", async () => {
  const problem = { width: 255, height: 255, items: Array(127 ** 2 + 1).fill([2, 2]) };
  const result = await pack(problem, { iterations: 0 });
  expect([result.reason, result.unplaced.length]).toEqual(["cannot-fit", 1]);
});

test("the most items that are allowed are packed, and one more is refused", async () => {
  const full = { width: 256, height: 256, items: Array(65_536).fill([1, 1]) };
  expect(coveredBy(full, await pack(full))).toBe(65_536);
  const everySize = { ...full, items: full.items.map((_, i) => [1 + (i & 255), 2 + (i >> 8)] as const) };
  expect(coveredBy(everySize, await pack(everySize, { rotate: true }))).toBe(65_536);
  await expect(pack({ ...full, items: [...full.items, [1, 1]] })).rejects.toMatchObject({
    code: "bad-argument",
  });
});

test("nothing to place, and nowhere to place it", async () => {
  expect(await pack({ width: 1, height: 1, items: [] })).toEqual({ ok: true, placed: [], unplaced: [] });
  const result = await pack({ width: 2, height: 2, taken: [[0, 0, 2, 2]], items: [[1, 1], [2, 1], [1e9, 1]] }); // prettier-ignore
  expect(result).toEqual({ ok: false, reason: "cannot-fit", placed: [], unplaced: [0, 1, 2] });
});

test("options that make no sense are refused", async () => {
  for (const options of [{ timeMs: -1 }, { iterations: NaN }, { iterations: "5" }, { seed: 0.5 }]) {
    await expect(pack(hard, options)).rejects.toMatchObject({ code: "bad-option" });
  }
  await expect(pack({ ...hard, items: [[0, 1]] })).rejects.toMatchObject({ code: "bad-argument" });
});
