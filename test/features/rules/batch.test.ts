import { createRuleBatch } from "modyard";
import { expect, test } from "vitest";
import { m } from "./play.js";

const vocabulary = { facts: { Index: { type: "number" } }, outputs: { Sum: "number" } } as const;

/** Each constant takes a register that all tiles share, and many of those make the tiles narrow. */
function sumWith(constants: number) {
  const terms = Array.from({ length: constants }, (_, i) => m("Max", { A: m("Index"), B: -1 - i }));
  const add = (list: object[]): object =>
    list.length === 1
      ? list[0]
      : m("Add", { A: add(list.slice(0, list.length >> 1)), B: add(list.slice(list.length >> 1)) });
  return JSON.stringify({ Sum: add(terms) });
}

test.each([1, 200, 3000])("every world has its own value, with %i constants", async (constants) => {
  const source = sumWith(constants);
  for (const worlds of [1, 15, 16, 17, 64, 81, 1024, 1025, 2081, 5000]) {
    const batch = await createRuleBatch(source, vocabulary, { worlds });
    const indexes = Float32Array.from({ length: worlds }, (_, world) => world);
    batch.fact("Index").set(indexes);
    batch.step();
    expect(batch.output("Sum").read()).toEqual(indexes.map((index) => index * constants));
    batch.close();
  }
});
