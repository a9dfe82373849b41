import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";
import { HOARDER, misbehavingScript } from "./misbehaving.js";

test.each([
  ["keeps 250,000 objects and makes cycles", HOARDER, 2000],
  [
    "adds 200 objects in every tick",
    `globalThis.kept = []; ${misbehavingScript("for (let i = 0; i < 200; i++) kept.push({ i });")}`,
    1000,
  ],
])("collecting never faults a mod that %s", async (_what, script, count) => {
  const { load, ticks, faults } = await testHost();
  await load(mod("a", script));
  await ticks(count);
  expect(faults).toEqual([]);
});

test.each([
  ["a list", "let kept = [];", "for (let i = 0; i < 4000; i++) kept.push(i);"],
  [
    "a Map",
    "const kept = new Map(); let n = 0;",
    'for (let i = 0; i < 1000; i++) kept.set("key " + n++, i);',
  ],
  ["an object", "const kept = {}; let n = 0;", 'for (let i = 0; i < 1000; i++) kept["key " + n++] = i;'],
  [
    "an object that it empties again",
    "const kept = {}; let [first, next] = [0, 0];",
    'for (let i = 0; i < 1500; i++) if (tick < 120) kept["k" + next++] = i; else delete kept["k" + first++];',
  ],
  [
    "a world that it then drops",
    "let kept = [];",
    "if (tick % 110 === 0) kept = []; for (let i = 0; i < 2000; i++) kept.push({ i });",
  ],
])("a mod that does the same in every tick pays about the same, as it grows %s", async (_what, top, body) => {
  const { load, ticks, status, faults } = await testHost();
  await load(
    mod("a", `import { hooks } from "modyard/mod"; ${top} hooks.on("tick", ({ tick }) => { ${body} });`),
  );
  const costs = [];
  for (let i = 0; i < 230; i++) {
    const before = status("a").fuel;
    await ticks(1);
    costs.push(status("a").fuel - before);
  }
  expect(faults).toEqual([]);
  expect(Math.max(...costs)).toBeLessThan(2 * costs[100]);
});

test("a mod that causes long upkeep without end gets only its allowance", async () => {
  const body = 'const long = "x".repeat(5e4); for (globalThis.n ??= 0; ; n++) (long + n) in {};';
  const script = `${misbehavingScript(body)} hooks.on("unload", () => console.log(n));`;
  const rounds = [];
  for (const collectorFuel of [1, 500_000]) {
    const { host, load, ticks, logs } = await testHost({ limits: { collectorFuel, faultsBeforeStop: 1000 } });
    await load(mod("a", script));
    await ticks(40);
    await host.unload("a");
    rounds.push(Number(logs[0]));
  }
  expect(rounds[1] / rounds[0]).toSatisfy((gain) => gain > 1.2 && gain < 1.7);
});

test("a mod that sets the collector off all the time gets only its allowance, and fills its memory", async () => {
  const script = `${HOARDER} hooks.on("tick", () => { for (let i = 0; i < 6; i++) { const o = { big: new ArrayBuffer(5e5) }; o.o = o; } });`;
  const outcomes = [];
  for (const collectorFuel of [500_000, 50_000_000]) {
    const { load, ticks, status } = await testHost({ limits: { collectorFuel } });
    await load(mod("a", script));
    await ticks(20);
    outcomes.push(status("a").fault?.code);
  }
  expect(outcomes).toEqual(["out-of-memory", undefined]);
});
