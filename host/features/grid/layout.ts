import * as z from "zod";
import { type Grid, type Grids, MAX_GRID_SIDE } from "../../kernel/wasm-core/index.js";

const side = z.int().min(1);
const coordinate = z.int().min(0);

export const itemSchema = z.tuple([side, side, z.boolean().optional()]);

export const rectangleSchema = z.tuple([coordinate, coordinate, side, side]);

/** A grid as plain data, as mods and files give it. */
export const layoutFields = {
  width: side.max(MAX_GRID_SIDE),
  height: side.max(MAX_GRID_SIDE),
  taken: z
    .array(rectangleSchema)
    .optional()
    .describe("Cells that are not free, each as [x, y, width, height]."),
  rotate: z.boolean().optional().describe("Whether items may turn. False by default."),
};

export type Layout = z.output<z.ZodObject<typeof layoutFields>>;

/** A refinement: every taken rectangle lies inside the grid. */
export function checkTaken({ width, height, taken = [] }: Layout, context: z.RefinementCtx): void {
  const index = taken.findIndex(([x, y, w, h]) => x + w > width || y + h > height);
  if (index < 0) return;
  context.addIssue({
    code: "custom",
    path: ["taken", index],
    message: `it leaves the ${width} by ${height} grid.`,
  });
}

export function gridOf(grids: Grids, { width, height, taken = [] }: Layout): Grid {
  const grid = grids.create(width, height);
  for (const rectangle of taken) grid.fill(...rectangle);
  return grid;
}
