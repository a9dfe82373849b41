/** Runs one row, in Node or in a page. */
import { seededRandom } from "./random.js";
import type { Context, Figure, RatioRow, Row, Skipped } from "./row.js";
import { timeInTurns, type Timing } from "./timing.js";

export type Settings = Pick<Context, "mode" | "budgetMs" | "scale"> & { seed: number };

export interface Timed {
  modyard: Timing;
  baseline: Timing;
  /** What both sides hold once set up. Not known in a page. */
  memoryBytes?: number;
}

export type Outcome = Timed | { figures: Figure[] } | { agreed: true } | Skipped | { error: string };

export interface Surroundings {
  corpus?: Context["corpus"];
  memoryBytes?(): number;
}

export const rowsOf = (exported: Row | Row[]) => [exported].flat();

const isObject = (value: unknown) => typeof value === "object" && value !== null;

/** Says where two answers first differ. */
function difference(ours, theirs, path: string): string | undefined {
  if (!isObject(ours) || !isObject(theirs)) {
    const same = ours === theirs || Object.is(ours, theirs);
    return same
      ? undefined
      : `${path} is ${JSON.stringify(ours)}, and the baseline's ${JSON.stringify(theirs)}`;
  }
  if (Symbol.iterator in ours && Symbol.iterator in theirs) [ours, theirs] = [[...ours], [...theirs]];
  for (const key of new Set(["length", ...Object.keys(ours), ...Object.keys(theirs)])) {
    const found = difference(ours[key], theirs[key], `${path}.${key}`);
    if (found) return found;
  }
}

async function runContest(row: RatioRow, context: Context, { memoryBytes }: Surroundings): Promise<Outcome> {
  const before = memoryBytes?.();
  const contest = await row.setUp(context);
  if ("skipped" in contest) return contest;
  try {
    const answers = await contest.answers();
    if (answers.modyard === undefined) return { error: "The row gave no answer to compare." };
    const found = difference(answers.modyard, answers.baseline, "answer");
    if (found) return { error: `The answers differ: Modyard's ${found}.` };
    if (context.mode === "check") return { agreed: true };
    const held = memoryBytes && memoryBytes() - before;
    const sides = [(count) => contest.modyard(count), (count) => contest.baseline(count)];
    const [modyard, baseline] = await timeInTurns(sides, context.budgetMs);
    return { modyard, baseline, memoryBytes: held };
  } finally {
    await contest.close?.();
  }
}

export async function runRow(
  row: Row,
  settings: Settings,
  surroundings: Surroundings = {},
): Promise<Outcome> {
  const context = { ...settings, random: seededRandom(settings.seed), corpus: surroundings.corpus };
  try {
    if ("setUp" in row) return await runContest(row, context, surroundings);
    const figures = await row.measure(context);
    if ("skipped" in figures) return figures;
    return settings.mode === "check" ? { agreed: true } : { figures };
  } catch (error) {
    return { error: error?.stack ?? String(error) };
  }
}
