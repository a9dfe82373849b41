import { readFileSync } from "node:fs";
import path from "node:path";
import { createGrids } from "modyard";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../bench/random.js";
import { areaOf, coveredBy } from "../kernel/wasm-core/pack-oracle.js";
import { corpus } from "../support/cli.js";

const read = (name: string) => JSON.parse(readFileSync(path.join(corpus, "packing", name), "utf8"));

describe.skipIf(!corpus)("real packing problems", () => {
  test("the Hopper-Turton instances are nearly all solved, and none is called impossible", async () => {
    const grids = await createGrids();
    let solved = 0;
    for (const instance of read("hopper-turton.json")) {
      const { width, height, items } = instance;
      const result = await grids.pack(grids.create(width, height), items, {
        rotate: true,
        iterations: 50_000,
      });
      expect(coveredBy({ ...instance, rotate: true }, result) / (width * height)).toBeGreaterThan(0.995);
      expect(result.reason).not.toBe("cannot-fit");
      if (result.ok) solved++;
    }
    expect(solved).toBeGreaterThanOrEqual(19);
  });

  test("a 10×10 grid that was filled with Diablo II shapes can always be packed again", async () => {
    const grids = await createGrids();
    const shapes = read("diablo2-sizes.json").flatMap(({ w, h, count }) => Array(count).fill([w, h]));
    const random = seededRandom(1);
    for (let round = 0; round < 500; round++) {
      const loot = Array.from({ length: 60 }, () => shapes[Math.floor(random() * shapes.length)]);
      const [places] = await grids.fitBatch([{ grid: grids.create(10, 10), items: loot }]);
      const items = loot.filter((_, index) => places[index]);
      const result = await grids.pack(grids.create(10, 10), items);
      expect(coveredBy({ width: 10, height: 10, items }, result)).toBe(areaOf(items));
    }
  });
});
