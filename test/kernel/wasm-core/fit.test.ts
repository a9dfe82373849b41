import fc from "fast-check";
import { createGrids } from "modyard";
import { afterAll, expect, test } from "vitest";
import { ByteGrid } from "./oracle.js";

const grids = await createGrids();
afterAll(() => grids.close());

const side = fc.oneof(
  fc.integer({ min: 1, max: 12 }),
  fc.constantFrom(8, 9, 16, 17, 31, 32, 33, 63, 64, 65, 96, 127, 128, 129, 192, 255, 256),
  fc.integer({ min: 1, max: 256 }),
);
const share = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);
const scene = fc.record({
  width: side,
  height: side,
  strokes: fc.array(fc.tuple(share, share, share, share, fc.constantFrom("fill", "fill", "clear")), {
    maxLength: 40,
    size: "max",
  }),
  items: fc.array(fc.tuple(side, fc.oneof(side, fc.integer({ min: 1, max: 4 }))), { maxLength: 10 }),
  rotate: fc.boolean(),
});

function build({ width, height, strokes }) {
  const grid = grids.create(width, height);
  const oracle = new ByteGrid(width, height);
  for (const [a, b, c, d, method] of strokes) {
    const [x, y] = [Math.floor(a * (width - 1)), Math.floor(b * (height - 1))];
    const rectangle = [x, y, Math.ceil(c ** 3 * (width - x)) || 1, Math.ceil(d ** 3 * (height - y)) || 1];
    grid[method](...rectangle);
    oracle[method](...rectangle);
  }
  return { grid, oracle };
}

test("first fit and fits-at agree with a scan of the cells, at every grid width", () => {
  const property = fc.property(scene, share, share, (input, a, b) => {
    const { grid, oracle } = build(input);
    const [x, y] = [Math.floor(a * input.width) - 1, Math.floor(b * input.height) - 1];
    for (const [width, height] of input.items) {
      const place = grid.firstFit(width, height, input.rotate);
      expect(place).toEqual(oracle.firstFit(width, height, input.rotate));
      expect(grid.fitsAt(x, y, width, height)).toBe(oracle.fitsAt(x, y, width, height));
      if (place?.rotated === false) expect(grid.fitsAt(place.x, place.y, width, height)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("a hole of any width is found at any offset, and nothing wider is", () => {
  for (const width of [16, 32, 64, 100, 256]) {
    const grid = grids.create(width, 7);
    for (let x = 0; x < width; x++) {
      for (let hole = 1; x + hole <= width; hole++) {
        grid.fill(0, 0, width, 7);
        grid.clear(x, hole % 6, hole, 2);
        const [found, wider] = [grid.firstFit(hole, 2), grid.firstFit(hole + 1, 1)];
        if (found?.x !== x || found.y !== hole % 6 || wider) expect.fail(`${hole} at ${x} of ${width}`);
      }
    }
  }
});

test("a batch places each request's items in turn, and leaves the grids alone", async () => {
  const property = fc.asyncProperty(fc.array(scene, { maxLength: 4 }), async (inputs) => {
    const requests = inputs.map((input) => ({ ...input, ...build(input) }));
    const answers = await grids.fitBatch(requests);
    const expected = requests.map(({ grid, oracle, items, rotate }) => {
      expect(grid.firstFit(1, 1)).toEqual(oracle.firstFit(1, 1));
      return items.map(([width, height]) => {
        const place = oracle.firstFit(width, height, rotate);
        if (place?.rotated) oracle.fill(place.x, place.y, height, width);
        else if (place) oracle.fill(place.x, place.y, width, height);
        return place;
      });
    });
    expect(answers).toEqual(expected);
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a batch longer than one step of work fills the largest grid in order", async () => {
  const [places] = await grids.fitBatch([{ grid: grids.create(256, 256), items: Array(1025).fill([8, 8]) }]);
  expect(places.slice(0, 1024)).toEqual(
    Array.from({ length: 1024 }, (_, i) => ({ x: (i % 32) * 8, y: (i >> 5) * 8, rotated: false })),
  );
  expect(places[1024]).toBeUndefined();
});

test("a clone is independent", () => {
  const grid = grids.create(4, 4);
  grid.fill(0, 0, 2, 4);
  const copy = grid.clone();
  copy.fill(2, 0, 2, 1);
  expect([grid.firstFit(1, 1), copy.firstFit(1, 1)]).toMatchObject([
    { x: 2, y: 0 },
    { x: 2, y: 1 },
  ]);
});

test("sizes that are not cells are refused, and items larger than any grid fit nowhere", () => {
  const grid = grids.create(4, 4);
  const refusal = expect.objectContaining({ code: "bad-argument" });
  for (const bad of [0, -1, 1.5, NaN, Infinity, "3", undefined, null]) {
    expect(() => grids.create(bad, 4)).toThrow(refusal);
    expect(() => grid.firstFit(1, bad)).toThrow(refusal);
    expect(() => grid.fill(0, 0, bad, 1)).toThrow(refusal);
    expect(grid.fitsAt(0, 0, bad, 1)).toBe(false);
  }
  expect(() => grids.create(257, 1)).toThrow(refusal);
  expect(() => grid.clear(3, 3, 2, 1)).toThrow(refusal);
  for (const huge of [257, 1025, 2 ** 32 + 1]) expect(grid.firstFit(huge, 1, true)).toBeUndefined();
});
