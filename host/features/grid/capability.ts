import * as z from "zod";
import { type Capability, defineCapability, defineFunction, type Mod } from "../../../sandbox/capability.js";
import { DEFAULT_ITERATIONS, type Grid, type Grids } from "../../kernel/wasm-core/index.js";
import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { Kernel } from "../../kernel/mods/index.js";
import { checkTaken, gridOf, itemSchema, type Layout, layoutFields } from "./layout.js";

const FUEL = { grid: 100, rectangle: 20, cellsPerUnit: 64, job: 20_000, iteration: 2 };

const layout = z.strictObject(layoutFields).superRefine(checkTaken).meta({ title: "GridLayout" });
const items = z.array(itemSchema);
const request = z.strictObject({ ...layoutFields, items }).superRefine(checkTaken);

const placementFields = { x: z.number(), y: z.number(), rotated: z.boolean() };
const placement = z.object(placementFields).meta({ title: "Placement" });
const packResult = z
  .object({
    ok: z.boolean().describe("Whether every item was placed."),
    reason: z
      .enum(["cannot-fit", "no-fit-found"])
      .optional()
      .describe("`cannot-fit` is proven; after `no-fit-found`, more iterations or another seed may succeed."),
    placed: z.array(z.object({ index: z.number(), ...placementFields })),
    unplaced: z.array(z.number()),
  })
  .meta({ title: "PackResult" });

export function gridCapability(grids: Grids, kernel: Kernel, limits: Limits): Capability {
  const lastJobs = new WeakMap<Mod, Promise<unknown>>();

  function admit(mod: Mod, requests: readonly (Layout & { items: readonly unknown[] })[]): Grid[] {
    const count = requests.reduce((sum, each) => sum + 1 + (each.taken?.length ?? 0) + each.items.length, 0);
    if (count > limits.gridRectanglesPerCall) {
      const most = limits.gridRectanglesPerCall;
      fail("over-quota", `One call may have ${most} grids, taken rectangles and items in all, not ${count}.`);
    }
    return requests.map((each) => {
      // Rows are painted and searched a word at a time, so a narrow rectangle costs as much as a wider one.
      const rows = (each.taken ?? []).reduce((sum, [, , width, height]) => sum + (width + 64) * height, 0);
      const cells = rows + (each.width + 64) * each.height * 4;
      mod.charge(FUEL.grid + Math.ceil(cells / FUEL.cellsPerUnit));
      mod.charge(FUEL.rectangle * (each.items.length + (each.taken?.length ?? 0)));
      return gridOf(grids, each);
    });
  }

  /** A mod's jobs run one after another, so it holds at most one worker and others get their turn in between. */
  function inTurn<Result>(mod: Mod, job: () => Promise<Result>): Promise<Result> {
    const giveBack = kernel.reserve(mod, "grid jobs under way", limits.gridJobsPerMod);
    const running = kernel.full(mod);
    const start = (): Promise<Result> =>
      running.alive ? job() : fail("not-running", "The mod has stopped.");
    const result = (lastJobs.get(mod) ?? Promise.resolve()).then(start);
    lastJobs.set(mod, result.then(giveBack, giveBack));
    return result;
  }

  const packOptions = z.strictObject({
    iterations: z
      .int()
      .min(0)
      .max(limits.packIterationsPerJob)
      .optional()
      .describe("The search's budget. 10,000 by default."),
    seed: z.int().optional().describe("0 by default. The same arguments always give the same layout."),
  });

  return defineCapability({
    name: "grid",
    description: "Work out where items fit in grids, using the game's spare processors",
    functions: {
      firstFit: defineFunction({
        description: "The first place, row by row, where an item of [width, height] fits; or null.",
        args: [layout.describe("layout"), itemSchema.describe("item")],
        returns: placement.nullable(),
        handler(mod, given, item) {
          const [grid] = admit(mod, [{ ...given, items: [item] }]);
          const [width, height, rotate = given.rotate] = item;
          mod.charge(Math.ceil((given.width * given.height * Math.min(width + height, 256)) / 512));
          return grid!.firstFit(width, height, rotate) ?? null;
        },
      }),

      fitBatch: defineFunction({
        description:
          "For each layout, puts its items one after another at their first fit, or null. Runs on a worker.",
        args: [z.array(request).describe("requests")],
        returns: z.array(z.array(placement.nullable())),
        async: true,
        fuel: FUEL.job,
        async handler(mod, requests) {
          const batch = admit(mod, requests).map((grid, index) => ({ ...requests[index]!, grid }));
          const answers = await inTurn(mod, () => grids.fitBatch(batch));
          return answers.map((places) => places.map((place) => place ?? null));
        },
      }),

      pack: defineFunction({
        description:
          "Searches for a layout that places every item, or else covers the most cells. Runs on a worker.",
        args: [
          layout.describe("layout"),
          items.describe("items"),
          packOptions.optional().describe("options"),
        ],
        returns: packResult,
        async: true,
        fuel: FUEL.job,
        handler(mod, given, sizes, options) {
          const [grid] = admit(mod, [{ ...given, items: sizes }]);
          const iterations = options?.iterations ?? Math.min(DEFAULT_ITERATIONS, limits.packIterationsPerJob);
          mod.charge(iterations * FUEL.iteration);
          return inTurn(mod, () =>
            grids.pack(grid!, sizes, { rotate: given.rotate, seed: options?.seed, iterations }),
          );
        },
      }),
    },
  });
}
