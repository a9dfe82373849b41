import { NumberList } from "../../../sandbox/typed-arrays.js";

const LEAST_LENGTH = 16;

/**
 * A job's result with its long lists of numbers as bytes. The mod still gets lists, but reading 64×64 numbers from
 * text would take all of its tick's fuel.
 */
export function withNumberLists(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNumberLists(item)]));
  const isNumbers = value.length >= LEAST_LENGTH && value.every((item) => typeof item === "number");
  return isNumbers ? new NumberList(value) : value.map(withNumberLists);
}
