import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";
import { CASES, LOCALES } from "./cases.js";

const ROOMY = { loadFuel: 1e9, logChars: 1e6 };

async function valueOf(expression: string, options = {}) {
  const { load, logs, faults } = await testHost({ limits: ROOMY, ...options });
  await load(mod("a", `console.log(JSON.stringify(await (${expression})));`));
  expect(faults).toEqual([]);
  return JSON.parse(logs[0]);
}

/** Some releases of ICU put a narrow space before "AM". */
const plain = (value: unknown) => JSON.parse(JSON.stringify(value).replace(/\u202f(?=[ap]\.?m)/gi, " "));

test.each(Object.entries(CASES))("a mod gets what Node gives for %s", async (_name, run) => {
  expect(await valueOf(`(${run})(${JSON.stringify(LOCALES)})`)).toEqual(plain(run(LOCALES)));
});

test.each([
  '(1).toLocaleString("ar-EG")',
  '(1).toLocaleString("de-CH")',
  '(1).toLocaleString("en-US", { style: "unit", unit: "meter" })',
  'new Date(0).toLocaleString("en-US", { timeZone: "Asia/Tokyo" })',
  'new Date(0).toLocaleDateString("fr", { month: "long" })',
  '"a".localeCompare("b", "lt")',
])("%s says that it cannot be done", async (expression) => {
  const message = await valueOf(`(async () => ${expression})().catch(String)`);
  expect(message).toMatch(/^RangeError: A mod's sandbox cannot /);
});

test.each([
  ["new Intl.NumberFormat();", /^ReferenceError: 'Intl' is not defined.*toLocaleString/],
  ['const PF = require("pathfinding");', /^ReferenceError: 'require' is not defined.*import name from/],
])("a mod with %s is told what it has instead", async (script, message) => {
  const { load } = await testHost();
  const [{ fault }] = await load(mod("a", script));
  expect(fault?.message).toMatch(message);
});

test("the default locale is American English", async () => {
  const expression = '[(1234567.5).toLocaleString(), new Date(0).toLocaleString(), "é".localeCompare("z")]';
  expect(await valueOf(expression)).toEqual(["1,234,567.5", "1/1/1970, 12:00:00 AM", -1]);
});

test("a hundred names can be sorted in a tick", async () => {
  const { load, ticks, logs, faults } = await testHost();
  const script = `const names = Array.from({ length: 100 }, (_, i) => "Player " + ((i * 37) % 100));
    setTimeout(() => console.log(names.sort((a, b) => a.localeCompare(b))[99]));`;
  await load(mod("a", script));
  await ticks();
  expect({ logs, faults }).toEqual({ logs: ["Player 99"], faults: [] });
});

test("crypto follows the seed", async () => {
  const expression =
    "[crypto.randomUUID(), crypto.randomUUID(), ...crypto.getRandomValues(new Uint8Array(9).subarray(2))]";
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => valueOf(expression, { seed })));
  expect(first[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect(new Set(first).size).toBeGreaterThan(6);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test("performance.now is game time, and AbortSignal.timeout follows it", async () => {
  const { host, load, logs } = await testHost({ startDateMs: 5000 });
  await load(
    mod(
      "a",
      "AbortSignal.timeout(20).onabort = () => console.log(performance.now(), performance.timeOrigin);",
    ),
  );
  for (let i = 0; i < 3; i++) host.tick(12.25);
  expect(logs).toEqual(["24.5 5000"]);
});

test("Array.fromAsync takes async iterables, promises and array-likes", async () => {
  const lists = "[(async function* () { yield 1; })(), [Promise.resolve(2)], { length: 1, 0: 3 }]";
  expect(
    await valueOf(`Promise.all(${lists}.map((list) => Array.fromAsync(list, async (n) => n * 2)))`),
  ).toEqual([[2], [4], [6]]);
});

test("a mod that mentions none of them has none, and its own of the same name wins", async () => {
  expect(
    await valueOf('["U" + "RL", "cry" + "pto", "perf" + "ormance"].filter((name) => name in globalThis)'),
  ).toEqual([]);
  expect(await valueOf("(globalThis.URL = 1, globalThis.crypto = 2, [URL, crypto])")).toEqual([1, 2]);
});
