import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";

test.each([
  "class A {\n x = 1\n public *g() { yield 7 }\n}\nconsole.log(...new A().g())",
  "class A {\n x: number\n private *g() { yield 7 }\n}\nconsole.log(...new A().g())",
  "class A {\n x = 1\n public readonly ['g'] = 7\n}\nconsole.log(new A().g)",
  "abstract class A {\n x = 1\n abstract f(): void\n *g() { yield 7 }\n}\nconsole.log(...new A().g())",
  "class A {\n x = 1\n public static *g() { yield 7 }\n}\nconsole.log(...A.g())",
  "const a = 7\ntype T = { b: 1 };\n[a].forEach((n) => console.log(n))",
  "const a = 7\ninterface T {}\n(console.log)(a)",
  "const f = <T>(n: number) => n\nconsole.log(f<{\n readonly a: 1\n}>(7))",
  "const a = 1 as\n number\nconsole.log((a as\n number) * 7)",
  "class A {\n constructor(\n private a: number,\n public b = [7]) {}\n}\nconsole.log(new A(1).b[0])",
])("erasing types neither joins nor splits statements: %j", async (script) => {
  const { load, logs, faults } = await testHost();
  await load(mod("a", { "main.ts": script }));
  expect({ logs, faults }).toEqual({ logs: ["7"], faults: [] });
});
