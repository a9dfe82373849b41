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

test.each([
  ["let x = 0;\nconsole.log(x);\nwhile (true) {\n  x++;\n}", [3, 4]],
  ["console.log(1);\n\nfor (;;);", [3]],
  ["console.log(1);\nlet x = 0;\ndo {\n  x = x + 1;\n} while (x > 0);", [3, 4, 5]],
  ["console.log(1);\nfor (let i = 0; i < 1e9; i++) {\n  let y = i * 2;\n}\nconsole.log(2);", [2, 3]],
  ["function f() {\n  console.log(1);\n  const a = [];\n  while (a) {}\n}\nf();", [4]],
  ["console.log(1);\nconst o = undefined;\n\nconst { a } = o;", [4]],
  ["console.log(1);\nconst o = null;\n\nfor (const x of o) {}", [4]],
  ["console.log(1);\nconst o = null;\n\no[1] = 2;", [4]],
  ["console.log(1);\n\nlet a = missing;", [3]],
  ["console.log(1);\nconst a = 1;\n\na = 2;", [4]],
  ["console.log(1);\nconst o = null;\nif (o.x) {}", [3]],
  ["console.log(1);\nconst o = null;\nconst b = [...o];", [3]],
  ["console.log(1);\nconst o = 1n;\nconst b = o + 1;", [3]],
])("a fault's line is the line that was running, in %j", async (script, lines) => {
  const { load } = await testHost({ limits: { loadFuel: 500_000 } });
  const [{ fault }] = await load(mod("a", script));
  expect(lines).toContain(fault?.line);
});
