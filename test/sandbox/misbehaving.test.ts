import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";
import { MISBEHAVING, misbehavingScript } from "./misbehaving.js";

const TICKS = 16;
const neighbour = mod(
  "neighbour",
  `import { hooks } from "modyard/mod"; hooks.on("tick", ({ tick }) => console.log("tick " + tick));`,
);
const asksForStorage = { permissions: ["storage"] };

test.each(MISBEHAVING)(
  "%s is named and stopped, and costs a neighbour no tick",
  async (_name, body, code) => {
    const { host, load, logs, faults, status, ticks } = await testHost({ limits: { memoryMiB: 16 } });
    await load(mod("bad", misbehavingScript(body), asksForStorage), neighbour);
    const { tickFuel, bankFuel, callFuel } = host.limits;
    for (let tick = 0; tick < TICKS; tick++) {
      const before = status("bad").fuel;
      await ticks();
      expect(status("bad").fuel - before).toBeLessThan(tickFuel + bankFuel + callFuel);
    }
    expect(status("bad")).toMatchObject({
      state: "stopped",
      fault: { code: expect.stringMatching(code), file: "main.js" },
    });
    expect([2, 3]).toContain(status("bad").fault!.line);
    expect(faults.every((fault) => fault.mod === "bad" && fault.message.length < 2200)).toBe(true);
    expect(logs.filter((line) => line.startsWith("tick"))).toEqual(
      Array.from({ length: TICKS }, (_, i) => `tick ${i + 1}`),
    );
  },
);

test.each([
  ["a loop", "for (;;);", "out-of-fuel"],
  ["a loop after an await", "await 0; for (;;);", "out-of-fuel"],
  [
    "a loop in the init hook",
    'import { hooks } from "modyard/mod"; hooks.on("init", () => { for (;;); });',
    "out-of-fuel",
  ],
  ["filling memory", "for (const all = []; ; ) all.push(new Float64Array(1e5));", "out-of-memory"],
  ["a script of 2 MB", `// ${"x".repeat(2e6)}`, "source-too-large"],
])("%s while loading stops that mod alone", async (_name, script, code) => {
  const { load } = await testHost({ limits: { loadFuel: 8_000_000 } });
  const states = await load(mod("bad", script), neighbour);
  expect(states).toMatchObject([{ state: "stopped", fault: { code } }, { state: "running" }]);
});

test("a large script has more fuel for compiling, and no more for running", async () => {
  const { load } = await testHost({ limits: { loadFuel: 2_000_000 } });
  const library = Array.from({ length: 1500 }, (_, i) => `function step${i}(a) { return a + ${i}; }`).join(
    "\n",
  );
  const [honest, looping] = await load(mod("a", library), mod("b", `${library} for (;;);`));
  expect([honest.state, looping.fault?.code]).toEqual(["running", "out-of-fuel"]);
  expect(honest.fuel).toBeGreaterThan(2_000_000);
  expect(looping.fuel - honest.fuel).toBeLessThan(2_100_000);
});

test("TypeScript that would take the parser for ever is refused", async () => {
  const { load } = await testHost();
  const [backtracking, deep] = await load(
    mod("a", { "main.ts": `let a; ${"async <T>(a = ".repeat(60)}1${")".repeat(60)};` }),
    mod("b", { "main.ts": "[".repeat(2e5) }),
  );
  expect(backtracking.fault?.code).toBe("source-too-large");
  expect(deep.fault?.code).toBe("source-too-large");
});

test("a loop in the unload hook does not hold up unloading", async () => {
  const { host, load, faults } = await testHost();
  await load(mod("a", 'import { hooks } from "modyard/mod"; hooks.on("unload", () => { for (;;); });'));
  await host.unload("a");
  expect(faults).toMatchObject([{ code: "out-of-fuel" }]);
  expect(host.mods()).toEqual([]);
});

test("log lines past the limit are dropped and named, and long ones are cut", async () => {
  const { load, logs, status } = await testHost({ limits: { logsPerTick: 5, logChars: 4 } });
  await load(mod("a", 'for (let i = 0; i < 50; i++) console.log("abcdef".repeat(i ? 1 : 1e5));'));
  expect(logs).toEqual(Array(5).fill("abcd…"));
  expect(status("a")).toMatchObject({ state: "running", fault: { code: "log-flood" } });
});

test("tampering with built-ins reaches neither the host nor another mod", async () => {
  const { load, logs } = await testHost();
  await load(
    mod(
      "a",
      `import { storage } from "modyard/mod";
      storage.set("k", JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}'));
      console.log(Object.keys(storage.get("k")).join(), ({}).polluted);
      Object.prototype.polluted = 1; globalThis.shared = 1;
      console.log(typeof process, typeof require, typeof fetch, (() => {}).constructor("return typeof host")());`,
      asksForStorage,
    ),
    mod("b", "console.log(({}).polluted, globalThis.shared)"),
  );
  expect(logs).toEqual([
    "__proto__,constructor undefined",
    "undefined undefined undefined undefined",
    "undefined undefined",
  ]);
  expect({}).not.toHaveProperty("polluted");
});

test("an honest slow loop is interrupted and lives on, however long its body", async () => {
  const { load, ticks, logs, status } = await testHost();
  const body = "x = (x * 31 + 7) % 1009;".repeat(400);
  await load(
    mod(
      "a",
      misbehavingScript(
        `console.log("in"); let x = 1; if (!globalThis.once) for (globalThis.once = 1; ; ) { ${body} }`,
      ),
    ),
  );
  await ticks(3);
  expect(status("a")).toMatchObject({
    state: "running",
    fault: {
      code: "out-of-fuel",
      message: expect.stringMatching(/^The script ran out of fuel. .*jobs.run.*WebAssembly/),
    },
  });
  expect(logs).toHaveLength(3);
});

test("cycles that hold large buffers are collected", async () => {
  const { load, ticks, status } = await testHost();
  await load(mod("a", misbehavingScript("const o = { buffer: new ArrayBuffer(1e6) }; o.self = o;")));
  await ticks(100);
  expect(status("a").fault).toBeUndefined();
});
