import { checkRules } from "modyard";
import { expect, onTestFinished, test } from "vitest";
import { mod, testHost } from "../support/mods.js";
import { puppetHost } from "./puppet.js";

const times = (call: string) => `(n) => { for (let i = 0; i < n; i++) ${call}; }`;
const GRID = "{ width: 4, height: 4 }";

/** For each limit: a small value for it, and a function that uses `n` of it. */
const LIMITS: [limit: string, value: number, use: string][] = [
  ["valueChars", 500, '(n) => api.storage.set("k", "x".repeat(n - \'["k",""]\'.length))'],
  ["valueDepth", 5, '(n) => api.storage.set("k", JSON.parse("[".repeat(n) + "]".repeat(n)))'],
  ["callbacksPerMod", 6, `(n) => (${times("setTimeout(() => {}, 1e9)")})(n - 1)`],
  ["handlersPerMod", 6, `(n) => (${times('api.hooks.on("tick", () => {})')})(n - 1)`],
  ["hooksPerMod", 3, times('api.hooks.define("h" + i)')],
  ["timersPerMod", 3, times("setTimeout(() => {}, 1e9)")],
  ["pendingCallsPerMod", 3, "(n) => Promise.all(Array.from({ length: n }, () => api.inventory.list()))"],
  ["exportsPerMod", 3, times('api.mods.export("f" + i, () => {})')],
  ["watchersPerMod", 3, times('api.mods.watch("other", "k" + i, () => {})')],
  ["commandsPerMod", 3, times('api.commands.define({ name: "c" + i, run() {} })')],
  ["chatClassesPerMod", 3, times('api.chat.defineClass({ id: "c" + i })')],
  ["keyListenersPerMod", 3, times("api.input.onAnyKey(() => {})")],
  [
    "keysPerControl",
    3,
    '(n) => void api.input.addAction({ name: "a", keys: ["KeyA", "KeyB", "KeyC", "KeyD"].slice(0, n) })',
  ],
  ["gridRectanglesPerCall", 5, `(n) => api.grid.pack(${GRID}, Array(n - 1).fill([1, 1]))`],
  [
    "gridJobsPerMod",
    2,
    `(n) => Promise.all(Array.from({ length: n }, () => api.grid.pack(${GRID}, [[1, 1]])))`,
  ],
  ["packIterationsPerJob", 100, `(n) => api.grid.pack(${GRID}, [[1, 1]], { iterations: n })`],
  [
    "itemMetadataChars",
    100,
    `(n) => { api.inventory.defineItem({ name: "x" }); api.inventory.create("a"); return api.inventory.add("a", "x", 1, { metadata: { t: "x".repeat(n - '{"t":""}'.length) } }); }`,
  ],
  [
    "openInventoriesPerPlayer",
    2,
    '(n) => Array.from({ length: n }, (_, i) => (api.inventory.create("a" + i), api.inventory.open("ann", "a" + i))).at(-1)',
  ],
];

test.each(LIMITS)("a mod may reach %s, and is refused just past it", async (limit, value, use) => {
  const outcomes: string[] = [];
  for (const n of [value, value + 1]) {
    const { host, source, tell } = await puppetHost({ limits: { [limit]: value }, workers: { count: 0 } });
    onTestFinished(() => host.close());
    host.watch("log", ({ text }) => outcomes.push(text));
    await host.load([source("fuzz")], { grant: "all" });
    tell(
      "fuzz",
      `Promise.resolve((${use})(${n})).then((result) => { if (result?.ok === false) throw { code: result.reason }; })`,
    );
    await host.idle();
    host.tick(50);
  }
  expect(outcomes).toEqual([
    "done",
    expect.stringMatching(/^(over-quota|bad-value|bad-argument|bad-metadata|too-large|too-many.*)$/),
  ]);
});

test.each([
  ["sourceBytes", "source-too-large", (n: number) => mod("a", " ".repeat(n))],
  [
    "manifestBytes",
    "bad-manifest",
    (n: number) => ({ files: { "mod.json": '{"id":"a","version":"1.0.0","api":1}'.padEnd(n) } }),
  ],
] as const)("a file may reach %s, and is refused one byte past it", async (limit, code, make) => {
  const { host, load } = await testHost();
  const [past] = await load(make(host.limits[limit] + 1));
  expect(past.fault).toMatchObject({ code, message: expect.stringContaining(limit) });
  expect((await load(make(host.limits[limit])))[0].state).toBe("running");
});

test("a rule file may reach 8 MiB and a depth of 200, and is refused just past either", () => {
  const errors = (text: string) => checkRules(text).filter(({ severity }) => severity === "error").length;
  const nested = (depth: number) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;
  expect([2 ** 23, 2 ** 23 + 1].map((bytes) => errors("{}".padEnd(bytes)))).toEqual([0, 1]);
  expect([200, 201].map((depth) => errors(nested(depth)))).toEqual([0, 1]);
});
