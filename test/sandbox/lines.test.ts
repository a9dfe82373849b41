import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";
import { misbehavingScript } from "./misbehaving.js";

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
  ["const o = undefined;\no.place = {\n  x: Math.abs(1),\n};", [2]],
  ['console.log(1);\n\nthrow "full";', [3]],
  ["function f() {\n  throw { code: 1 };\n}\nf();", [2]],
  ['try { throw "full"; } catch {}\nthrow "full";', [2]],
  ["async function f() {\n  await 0;\n  throw 5;\n}\n(async () => await f())();", [3]],
  ['console.log(1);\nPromise.reject("lost");', [2]],
  ['class A extends Error {}\nclass B extends A {\n  constructor() { super("b"); }\n}\nthrow new B();', [5]],
  ["class A extends Error {\n  constructor() { super(); null.x; }\n}\nthrow new A();", [2]],
])("a fault's line is the line that was running, in %j", async (script, lines) => {
  const { load } = await testHost({ limits: { loadFuel: 500_000 } });
  const [{ fault }] = await load(mod("a", script));
  expect(lines).toContain(fault?.line);
});

test("after thousands of throws, a fault has its handler's line, and never that of another throw", async () => {
  const { load, ticks, faults } = await testHost();
  await load(
    mod("a", misbehavingScript("for (let i = 0; i < 5000; i++) try { throw 1; } catch {}\nthrow 1;")),
  );
  await ticks(1);
  expect(faults).toMatchObject([{ message: "Threw 1", line: 2 }]);
});
