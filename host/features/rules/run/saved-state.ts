import * as z from "zod";
import { fail } from "../../../errors.js";
import { describeIssues } from "../../../kernel/text/index.js";
import type { SavedFact } from "./fact-store.js";
import type { SavedWorld } from "./world.js";

export type SavedState = {
  format: 1;
  stepSeconds: number;
  seed: number;
  steps: number;
  /** The game time that has passed, which may lie between steps. */
  clock: number;
  facts: Record<string, SavedFact>;
  files: [name: string, SavedWorld][];
};

function schema(): z.ZodType<SavedState> {
  const number = z.number();
  const amount = z.object({
    value: number,
    min: number.optional(),
    max: number.optional(),
    count: number.optional(),
  });
  const table = z.object({
    entries: z.array(z.tuple([z.string(), amount])),
    rises: z.array(z.tuple([z.string().nullable(), z.object({ at: number, by: number })])),
  });
  const world = z.object({
    cells: z.record(z.string(), z.array(number)),
    values: z.record(z.string(), z.union([number, z.boolean(), z.string(), z.array(z.string())])),
  });
  return z.object({
    format: z.literal(1),
    stepSeconds: number,
    seed: z.uint32(),
    steps: z.int32().min(0),
    clock: number.min(0),
    facts: z.record(z.string(), z.union([number, z.string(), z.null(), table])),
    files: z.array(z.tuple([z.string(), world])),
  });
}

export function checkState(state: unknown, stepSeconds: number): SavedState {
  const { data, error } = schema().safeParse(state);
  if (error)
    fail("bad-rule-state", `This is not a saved state of rules. ${describeIssues(error.issues, state)}`);
  if (data.stepSeconds === stepSeconds) return data;
  return fail(
    "bad-rule-state",
    `The state was saved with steps of ${data.stepSeconds} s, and these take ${stepSeconds} s.`,
  );
}
