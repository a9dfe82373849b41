/** What the rewriter knows of the instructions that it only has to price. Ranges are in hexadecimal, as in the specification. */
import { PRICE } from "./prices.js";

function table(fallback: number, entries: [value: number, ranges: string][]): Int16Array {
  const values = new Int16Array(256).fill(fallback);
  for (const [value, ranges] of entries) {
    for (const range of ranges.split(" ")) {
      const [first, last = first] = range.split("-").map((hex) => parseInt(hex, 16));
      values.fill(value, first, last! + 1);
    }
  }
  return values;
}

/** From i32.eqz to i64.extend32_s: arithmetic with no immediates. */
export const FIRST_NUMERIC = 0x45;
export const LAST_NUMERIC = 0xc4;

export const NUMERIC_PRICE = table(PRICE.simple, [
  [PRICE.slow, "5b-69 6c 79-7b 7e 92-94 98 a0-a2 a6 bc-bf"],
  [PRICE.convert, "8d-90 9b-9e a8-ab ae-bb"],
  [PRICE.branch, "96-97 a4-a5"],
  [PRICE.divide, "6d-70 7f-82 91 95 9f a3"],
]);

/** By how much each changes the height of the operand stack. */
export const NUMERIC_GROWTH = table(-1, [[0, "45 50 67-69 79-7b 8b-91 99-9f a7-c4"]]);

/** From i32.load to i64.store32: the bytes that each reads or writes. */
export const ACCESS_BYTES = table(4, [
  [8, "29 2b 37 39"],
  [1, "2c-2d 30-31 3a 3c"],
  [2, "2e-2f 32-33 3b 3d"],
]);

/** The type that each store takes, from i32.store on. */
export const STORED_TYPES = "iIfFiiIII";

/** For the instructions after the prefix 0xfd. 0 for those that do not touch memory. */
export const VECTOR_ACCESS_BYTES = table(0, [
  [16, "00 0b"],
  [8, "01-06 0a 57 5b 5d"],
  [4, "09 56 5a 5c"],
  [2, "08 55 59"],
  [1, "07 54 58"],
]);

export const VECTOR_PRICE = table(PRICE.slow, [
  [PRICE.simple, "0b-0c 4d-51 6e-73 8e-93 ae b1 ce d1"],
  [PRICE.branch, "5e-5f 62 67-6d 74-75 7a 94 d5 e8-e9 f4-f5 f8-ff"],
  [PRICE.divide, "e3 e7 ef f3"],
]);

export const VECTOR_GROWTH = table(-1, [
  [1, "0c"],
  [0, "00-0a 0f-16 18-19 1b 1d 1f 21 4d 53 5c-64 67-6a 74-75 7a 7c-81 83-84 87-8a 94 a0-a1 a3-a4 a7-aa"],
  [0, "c0-c1 c3-c4 c7-ca e0-e1 e3 ec-ed ef f8-ff"],
  [-2, "0b 52 58-5b"],
]);

const NAMED: [feature: string, ranges: string][] = [
  ["exception handling", "06-0a 18-19 1f"],
  ["tail calls", "12-13"],
  ["typed function references", "14-15 d4-d6"],
  ["garbage collection", "d3 fb"],
  ["atomic instructions (threads)", "fe"],
];
const FEATURES = table(
  -1,
  NAMED.map(([, ranges], i) => [i, ranges]),
);

/** The proposal that an instruction which mods cannot use comes from. */
export const featureOf = (opcode: number): string | undefined => NAMED[FEATURES[opcode]!]?.[0];
