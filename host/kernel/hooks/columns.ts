/** A column is a typed array in a modify hook's event, or in an object of it. It is changed in place, and keeps its length. */
import { arrayTypeOf, type TypedArray, writeOver } from "../../../sandbox/typed-arrays.js";

const isColumn = (value: unknown): value is TypedArray => arrayTypeOf(value) >= 0;
const alike = (before: TypedArray, after: unknown): after is TypedArray =>
  arrayTypeOf(before) === arrayTypeOf(after);
const hasFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** What is wrong, if a column is no longer as long as it was. */
export function resizedColumn(before: unknown, after: unknown, path: string): string | undefined {
  if (isColumn(before) && alike(before, after) && before.length !== after.length)
    return `${path} must keep its ${before.length} elements, and has ${after.length}.`;
  if (!hasFields(before) || !hasFields(after)) return undefined;
  return Object.keys(after)
    .map((key) => resizedColumn(before[key], after[key], `${path}.${key}`))
    .find(Boolean);
}

export function isSameColumn(before: unknown, after: unknown): boolean {
  if (!isColumn(before) || !alike(before, after)) return false;
  for (let i = 0; i < before.length; i++) if (!Object.is(before[i], after[i])) return false;
  return true;
}

/** Writes each column of `after` into the game's own, and gives `after` with those in their places. */
export function writeColumns(before: unknown, after: unknown): unknown {
  if (before === after) return after;
  if (isColumn(before) && alike(before, after) && before.length === after.length) {
    writeOver(before, after);
    return before;
  }
  if (!hasFields(before) || !hasFields(after)) return after;
  const written = { ...after };
  for (const key of Object.keys(after)) written[key] = writeColumns(before[key], after[key]);
  return written;
}
