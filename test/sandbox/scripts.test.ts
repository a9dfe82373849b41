import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mod, testHost } from "../support/mods.js";

const utf16 = (text: string) => new Uint8Array(Buffer.from(`\uFEFF${text}`, "utf16le"));

describe("modules", () => {
  test("a mod imports its own JavaScript, TypeScript and JSON, however they were saved", async () => {
    const { load, logs } = await testHost();
    await load(
      mod("a", {
        "main.ts": `import { twice, type N } from "./lib/math.js"; import { name } from "./Lib/Name"; import data from "./data.json";
          enum Kind { Gold = 3 }
          const n: N = twice(Kind.Gold); console.log(n, name, data.list, (await import("./lib")).last);`,
        "lib/math.ts": "export type N = number;\r\nexport const twice = (n: N): N => n * 2;",
        "lib/name.js": utf16('export const name = "é";'),
        "lib/index.js": '\uFEFFexport { name as last } from "../lib/name.js";',
        "data.json": '{ "list": [1, 2,], /* fine */ }',
      }),
    );
    expect(logs).toEqual(["6 é [ 1, 2 ] é"]);
  });

  test.each([
    "../other/main.js",
    "./lib/../../x.js",
    "/etc/passwd",
    "node:fs",
    "fs",
    "https://example.test/x.js",
    "..\\\\x.js",
    "./absent.js",
    "./notes.txt",
  ])("importing %s is refused at its line", async (specifier) => {
    const { load } = await testHost();
    const [status] = await load(
      mod("a", { "main.js": `\n\nimport "${specifier}";`, "notes.txt": "1" }),
      mod("other"),
    );
    expect(status).toMatchObject({ state: "stopped", fault: { code: "bad-import", file: "main.js" } });
    if (!specifier.includes("\\")) expect(status.fault?.line).toBe(3);
  });

  test("a dynamic import that is refused can be caught", async () => {
    const { load, logs } = await testHost();
    await load(mod("a", 'await import("fs").catch((reason) => console.log(reason.message.slice(0, 18)));'));
    expect(logs).toEqual(['Cannot import "fs"']);
  });
});

describe("a fault gives the file and line", () => {
  test.each([
    [{ "main.js": 'import "./lib/x.js";', "lib/x.js": "\n\nlet let;" }, "syntax-error", "lib/x.js", 3, /./],
    [{ "main.ts": "let a: number = 1;\nlet b: = 2;" }, "syntax-error", "main.ts", 2, /Unexpected/],
    [{ "main.js": 'import d from "./d.json";', "d.json": "{\n  oops\n}" }, "syntax-error", "d.json", 2, /./],
    [
      { "main.ts": "interface A {\n  a: 1;\n}\nconst a: any = null;\na.b;" },
      "script-error",
      "main.ts",
      5,
      /TypeError/,
    ],
    [
      { "main.ts": "namespace Tools {\n  export const x = 1;\n}" },
      "syntax-error",
      "main.ts",
      2,
      /namespace may hold only types/,
    ],
    [
      { "main.ts": 'import "./b";', "b.ts": '\nexport { T } from "./c";', "c.ts": "export type T = 1;" },
      "bad-import",
      "b.ts",
      2,
      /export type/,
    ],
    [{ "main.js": '\nJSON.parse("{");' }, "script-error", "main.js", 2, /SyntaxError/],
    [
      { "main.js": '\nimport { hooks,\n wether } from "modyard/mod";' },
      "bad-import",
      "main.js",
      2,
      /no capability "wether"/,
    ],
    [
      { "main.js": 'import { hooks } from "modyard/mod";\nhooks.no();' },
      "script-error",
      "main.js",
      2,
      /not a function \(this game has no hooks\.no\)/,
    ],
    [
      {
        "main.js": 'import { f } from "./a b (1).js"; f();',
        "a b (1).js": "export function f() {\nthrow new Error('x') }",
      },
      "script-error",
      "a b (1).js",
      2,
      /x/,
    ],
  ])("for %o", async (files, code, file, line, message) => {
    const { load } = await testHost();
    const [status] = await load(mod("a", files));
    expect(status.fault).toMatchObject({ code, file, line, message: expect.stringMatching(message) });
  });
});

test("stripping types moves no column", async () => {
  const { load } = await testHost();
  const typed = "function f<T>(a: number, b: Record<string, T>): void { b.x.y = 1 as number; } f(1, {});";
  const plain = "function f   (a        , b                   )       { b.x.y = 1          ; } f(1, {});";
  const [a, b] = await load(mod("a", { "main.ts": typed }), mod("b", plain));
  expect(a.fault?.column).toBeGreaterThan(50);
  expect(a.fault?.column).toBe(b.fault?.column);
});

describe("game time", () => {
  test("drives timers, in order, and Date, in UTC", async () => {
    const { load, logs, ticks } = await testHost({ startDateMs: Date.UTC(2030, 0, 1) });
    await load(
      mod(
        "a",
        `const say = (what) => console.log(what, Date.now() % 1000);
        setTimeout(say, 90, "late"); setTimeout(say, 60, "early"); clearTimeout(setTimeout(say, 10, "never"));
        let n = 0; const every = setInterval(() => { say("every"); if (++n === 2) clearInterval(every); }, 100);
        await new Promise((resolve) => setTimeout(resolve, 250));
        console.log(new Date().toISOString(), new Date(2030, 6, 1, 12).getUTCHours());`,
      ),
    );
    await ticks(10);
    expect(logs).toEqual(["early 100", "late 100", "every 100", "every 200", "2030-01-01T00:00:00.250Z 12"]);
  });

  test("timers that have fired leave nothing behind", async () => {
    const { load, ticks, status } = await testHost({ limits: { timersPerMod: 60, callbacksPerMod: 60 } });
    await load(
      mod(
        "a",
        "setInterval(() => { for (let i = 0; i < 50; i++) { const big = Array(100).fill(i); setTimeout(() => big); } }, 100)",
      ),
    );
    await ticks(21);
    const early = status("a").memoryBytes;
    await ticks(400);
    expect(status("a").fault).toBeUndefined();
    expect(status("a").memoryBytes).toBeLessThan(early * 1.2);
  });
});

describe("determinism", () => {
  const script = `import { hooks } from "modyard/mod";
    hooks.on("tick", () => console.log(Array.from({ length: 50 }, Math.random).sort()[7], new Map([[{}, 1]]).size));`;
  async function play(seed: number, id = "a") {
    const { load, ticks, logs, status } = await testHost({ seed });
    await load(mod(id, script));
    await ticks(5);
    return { logs, fuel: status(id).fuel };
  }

  test("the same script and seed give the same results for the same fuel", async () => {
    const first = await play(1);
    expect(first.fuel).toBeGreaterThan(10_000);
    expect(await play(1)).toEqual(first);
  });

  test("each seed and each mod has random numbers of its own", async () => {
    const lines = [await play(1), await play(2), await play(1, "b")].flatMap(({ logs }) => logs);
    expect(new Set(lines).size).toBe(15);
  });
});

test("console shows values as text", async () => {
  const { load, logs } = await testHost();
  await load(
    mod(
      "a",
      'const o = { n: NaN, "a b": ["x"], m: new Map([[1, 2n]]) }; o.o = o; console.warn(o, new TypeError("t"), undefined, () => {});',
    ),
  );
  expect(logs).toEqual([
    '{ n: NaN, "a b": [ "x" ], m: Map { 1 => 2n }, o: [Circular] } TypeError: t undefined [Function anonymous]',
  ]);
});

test("the usual console methods, structuredClone and namespaces of types work", async () => {
  const { load, logs } = await testHost();
  const script = `namespace Shapes { export interface A { const: 1; t: \`a\${string}\` } export declare const b: 1; }
    namespace More { type T = typeof console
      interface I extends Shapes.A { [Symbol.iterator](): T; m(a: T): void }
      import A = Shapes.A
      declare class Q<K extends { a: 1 }> extends Map<K, I> {}
      declare enum E { A = 1, B = A }
      namespace Inner {} }
    declare global { namespace Outer { const c: 1; } }
    const a: any = { m: new Map([[1, [2]]]) }; a.self = a; const b = structuredClone(a); b.m.get(1).push(3);
    console.group("%s of %d", 1, 2, 3); console.count(); console.time(); console.timeEnd(); console.groupEnd();
    console.log(a.m, b.m, b.self === b);`;
  await load(mod("a", { "main.ts": script }));
  expect(logs).toEqual([
    "1 of 2 3",
    "default: 1",
    "default: 0 ms of game time",
    "Map { 1 => [ 2 ] } Map { 1 => [ 2, 3 ] } true",
  ]);
});

test("a script in a legacy code page runs, with a warning", async () => {
  const { load, logs, warnings } = await testHost();
  await load(mod("a", { "main.js": new Uint8Array(Buffer.from('console.log("café")', "latin1")) }));
  expect([logs, warnings]).toMatchObject([["café"], [{ code: "guessed-encoding", file: "main.js" }]]);
});

test("a large file is not even read on a tick's fuel, and subscribing to init too late is an error", async () => {
  const { load, logs, ticks, status } = await testHost();
  const script = `import { hooks } from "modyard/mod";
    await new Promise((resolve) => setTimeout(resolve));
    await import("./big.ts").catch(console.log);
    hooks.on("init", () => {});`;
  await load(mod("a", { "main.js": script, "big.ts": "let a: 1;".repeat(1e5) }));
  await ticks();
  expect(logs).toEqual([expect.stringContaining("not enough fuel left to compile big.ts")]);
  expect(status("a").fault?.message).toMatch(/before the first await/);
});

test("a script runs where the platform refuses to instantiate the engine at once", async () => {
  const { load, logs } = await testHost();
  const refusing = vi.spyOn(WebAssembly, "Instance").mockImplementation(function () {
    throw new RangeError("WebAssembly.Instance is disallowed on the main thread");
  });
  onTestFinished(() => refusing.mockRestore());
  await load(mod("a", `console.log("ran");`));
  expect(refusing).toHaveBeenCalled();
  expect(logs).toEqual(["ran"]);
});
