import { createGrids } from "modyard";
import { ByteGrid } from "../../kernel/wasm-core/oracle.js";
import { BitmaskGrid } from "../bitmask-grid.js";
import type { Context, RatioRow } from "../row.js";

const GRID_BITS = 10;
const FULL = 0.7;

/** Drops items of 1×1 to 2×3 cells at random free places, into both kinds of grid alike. Half keep a 3×3 hole. */
function scatter(grid, bytes: ByteGrid, random: Context["random"]) {
  const below = (limit: number) => Math.floor(random() * limit);
  const hole = random() < 0.5 && ([below(grid.width - 2), below(grid.height - 2), 3, 3] as const);
  if (hole) bytes.fill(...hole);
  for (let taken = 0; taken < grid.width * grid.height * FULL;) {
    const [x, y, width, height] = [below(grid.width), below(grid.height), 1 + below(2), 1 + below(3)];
    if (!bytes.fitsAt(x, y, width, height)) continue;
    bytes.fill(x, y, width, height);
    grid.fill(x, y, width, height);
    taken += width * height;
  }
  if (hole) bytes.clear(...hole);
}

/** Grids are visited in an order that does not repeat, since a processor learns the branches of one that does. */
const nextDraw = (draw: number) => (Math.imul(draw, 1664525) + 1013904223) | 0;

const code = (place) => (place ? place.y * 256 + place.x : -1);

function fitRow(name: string, width: number, height: number, target: number): RatioRow {
  const bitmask = name.endsWith(".bitmask");
  return {
    name,
    work: `first fit for 3×3, ${width}×${height} grids 70% full`,
    baseline: bitmask ? "row bitmasks in plain JavaScript" : "early-exit scan of a Uint8Array",
    target,
    browser: true,
    scales: !bitmask,
    async setUp({ random, scale }) {
      const grids = await createGrids();
      // Ten times the cells, as nearly square as the limit of 256 allows.
      const rows = Math.min(256, height * scale);
      const columns = Math.round((width * height * scale) / rows);
      const ours = Array.from({ length: 2 ** GRID_BITS }, () => grids.create(columns, rows));
      const theirs = ours.map((grid) => {
        const bytes = new ByteGrid(columns, rows);
        scatter(grid, bytes, random);
        return bitmask ? new BitmaskGrid(columns, rows, (x, y) => bytes.fitsAt(x, y, 1, 1)) : bytes;
      });
      const draws = Int32Array.of(1, 1);
      const pick = (side: number) => (draws[side] = nextDraw(draws[side])) >>> (32 - GRID_BITS);
      return {
        // As copies: if the places themselves outlive a collection, V8 makes both sides' later ones in its old space.
        answers: () => ({
          modyard: ours.map((grid) => structuredClone(grid.firstFit(3, 3))),
          baseline: theirs.map((grid) => structuredClone(grid.firstFit(3, 3))),
        }),
        // Each query is on another grid. Modyard copies that grid into Wasm every time, and caches nothing.
        modyard(count) {
          let sum = 0;
          for (let i = 0; i < count; i++) sum ^= code(ours[pick(0)].firstFit(3, 3));
          return sum;
        },
        baseline(count) {
          let sum = 0;
          for (let i = 0; i < count; i++) sum ^= code(theirs[pick(1)].firstFit(3, 3));
          return sum;
        },
        close: grids.close,
      };
    },
  };
}

export default [
  fitRow("fit.small", 10, 6, 2),
  fitRow("fit.stash", 10, 68, 8),
  fitRow("fit.large", 64, 64, 30),
  fitRow("fit.small.bitmask", 10, 6, 1),
  fitRow("fit.stash.bitmask", 10, 68, 2),
  fitRow("fit.large.bitmask", 64, 64, 2),
];
