/** Cuts a job's result into pieces, each of which a mod's sandbox can read for a known amount of fuel. */
import { Bytes } from "../../../sandbox/declared-arrays.js";
import { LEAST_LIST_LENGTH } from "../../../sandbox/mailbox.js";
import { NumberList, type TypedArray } from "../../../sandbox/typed-arrays.js";

/** The most that reading each was measured to take: 1e-300 for a fraction, and "\u0001" for a character. */
const FUEL = { value: 300, fraction: 1000, char: 40, listedNumber: 10, byte: 1 / 8 };

/** What takes less than this is never cut. */
export const SMALL_FUEL = 20_000;

/** Cutting asks again at each level of a value. */
const reckoned = new WeakMap<object, number>();

type Key = string | number;

export interface Piece {
  /** Leads from the list that holds the result to a list, an object or a string, to which `part` is added. */
  path: Key[];
  part: unknown;
  fuel: number;
}

const isContainer = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !ArrayBuffer.isView(value);

const isNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) &&
  value.length >= LEAST_LIST_LENGTH &&
  value.every((item) => typeof item === "number");

const fuelOfKey = (key: Key): number => (typeof key === "string" ? FUEL.value + key.length * FUEL.char : 0);

export function fuelToRead(value: unknown): number {
  if (typeof value === "string") return FUEL.value + value.length * FUEL.char;
  if (typeof value === "number") return FUEL.value + (value === (value | 0) ? 0 : FUEL.fraction);
  if (ArrayBuffer.isView(value)) return 5 * FUEL.value + value.byteLength * FUEL.byte;
  if (!isContainer(value)) return FUEL.value;
  let fuel = reckoned.get(value);
  if (fuel !== undefined) return fuel;
  fuel = FUEL.value;
  if (isNumbers(value)) fuel = 5 * FUEL.value + value.length * FUEL.listedNumber;
  else for (const [key, item] of entriesOf(value)) fuel += fuelOfKey(key) + fuelToRead(item);
  if (fuel >= SMALL_FUEL) reckoned.set(value, fuel);
  return fuel;
}

const entriesOf = (value: object): Iterable<[Key, unknown]> =>
  Array.isArray(value) ? value.entries() : Object.entries(value);

/** Ready for the codec, with its typed arrays and long lists of numbers as bytes. The mod still gets lists. */
export function withBytes(value: unknown): unknown {
  if (!isContainer(value)) return ArrayBuffer.isView(value) ? new Bytes(value as TypedArray) : value;
  if (isNumbers(value)) return new Bytes(new NumberList(value));
  if (Array.isArray(value)) return value.map(withBytes);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBytes(item)]));
}

/** Only a typed array or a key can make a piece that takes more than about `most` fuel. */
export function* piecesOf(whole: object | string, most: number, path: Key[] = []): Generator<Piece> {
  if (typeof whole === "string" || isNumbers(whole)) {
    const length = Math.ceil(most / (typeof whole === "string" ? FUEL.char : FUEL.listedNumber));
    for (let at = 0; at < whole.length; at += length)
      yield { path, part: whole.slice(at, at + length), fuel: most };
    return;
  }
  let [batch, fuel] = [[] as [Key, unknown][], 0];
  function* flush(): Generator<Piece> {
    if (batch.length > 0)
      yield {
        path,
        part: Array.isArray(whole) ? batch.map(([, item]) => item) : Object.fromEntries(batch),
        fuel,
      };
    [batch, fuel] = [[], 0];
  }
  for (const [key, item] of entriesOf(whole)) {
    const needed = fuelOfKey(key) + fuelToRead(item);
    if (needed > most && (typeof item === "string" || isContainer(item))) {
      batch.push([key, typeof item === "string" ? "" : Array.isArray(item) ? [] : {}]);
      yield* flush();
      yield* piecesOf(item, most, [...path, key]);
    } else {
      if (fuel + needed > most) yield* flush();
      batch.push([key, item]);
      fuel += needed;
    }
  }
  yield* flush();
}
