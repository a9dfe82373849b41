import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";
import { wat } from "./modules.js";
import { withModules } from "./with-modules.js";

const ADD = `(func (export "add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))`;
const MEMORY = `(memory (export "memory") 1 8) (data (i32.const 8) "hi")
  (func $peek (export "peek") (param i32) (result i32) (i32.load8_u (local.get 0)))
  (func (export "grow") (param i32) (result i32) (memory.grow (local.get 0)))`;

test("a .wasm file is imported like a script, with imports of its own, before load settles", async () => {
  const { load, logs } = await testHost();
  const [status] = await load(
    mod("a", {
      "main.js": `import { twice, memory, "odd name" as odd } from "./lib/sum.wasm"; console.log(twice(4), memory.buffer.byteLength, odd.value);`,
      "lib/glue.js": "export const add = (a, b) => a + b;",
      "lib/sum.wasm": wat(`(import "./glue.js" "add" (func $add (param i32 i32) (result i32)))
        (memory (export "memory") 1) (global (export "odd name") i64 (i64.const 7))
        (func (export "twice") (param i32) (result i32) (call $add (local.get 0) (local.get 0)))`),
    }),
  );
  expect([status.fault, logs]).toEqual([undefined, ["8 65536 7n"]]);
});

test("a file is imported as bytes and as text, and lines keep their numbers", async () => {
  const { load, logs } = await testHost();
  const [status] = await load(
    mod("a", {
      "main.ts": `import bytes from "./Map.txt" with {\n type: "bytes" };\nimport text from './map.txt' with {type:'text'};
        const again = await import("./map.txt", { with: { type: "text" } });
        console.log(bytes.length, bytes instanceof Uint8Array, text, again.default);\nnull.x;`,
      "map.txt": "\uFEFFé\0!",
    }),
  );
  expect([logs, status.fault?.line]).toEqual([["7 true é\0! é\0!"], 6]);
});

test("in a running game, instantiating settles at later ticks, and hooks pass by a mod that is still loading", async () => {
  const { ticks, logs } = await withModules(
    { add: ADD },
    `hooks.on("tick", async ({ tick }) => { if (tick === 1) console.log((await WebAssembly.instantiate(add)).instance.exports.add(1, 2)); });`,
  );
  await ticks(3);
  expect(logs).toEqual(["3"]);

  const other = await testHost();
  const script = `import { hooks } from "modyard/mod"; import b from "./a.wasm" with { type: "bytes" };
    hooks.on("tick", () => made.instance); const made = await WebAssembly.instantiate(b);`;
  const timer = setInterval(() => other.host.tick(1));
  await other.load(mod("b", { "main.js": script, "a.wasm": wat(ADD) }));
  clearInterval(timer);
  expect(other.faults).toEqual([]);
});

test.each([0, 1])(
  "memory.buffer is live, and is detached by growing, with %i memories before it",
  async (before) => {
    const { logs } = await withModules(
      { m: MEMORY },
      `${"make(m);".repeat(before)} const { memory, peek, grow } = make(m);
    const view = new Uint8Array(memory.buffer); view[100] = 5;
    console.log(view[8], peek(100), memory.buffer === view.buffer);
    attempt(() => memory.buffer.transfer());
    attempt(() => peek(65536));
    console.log(grow(1), view.length, view.buffer.detached, memory.grow(6), peek(100), peek(8 * 65536 - 1), grow(1));
    attempt(() => peek(-1));`,
    );
    expect(logs).toEqual([
      "104 5 true",
      "TypeError: The buffer of a WebAssembly.Memory cannot be transferred.",
      "RuntimeError: memory access out of bounds in peek",
      "1 0 true 2 5 0 -1",
      "RuntimeError: memory access out of bounds in peek",
    ]);
  },
);

test("memories count towards the mod's, and being refused is named", async () => {
  const { logs, warnings, status } = await withModules(
    {
      m: `(memory 100) (func $fill (export "fill") (loop (br_if 0 (i32.ne (memory.grow (i32.const 16)) (i32.const -1)))) unreachable)`,
    },
    `const { fill } = make(m); make(m); attempt(fill); attempt(() => make(m));`,
  );
  expect(logs).toEqual([
    expect.stringMatching(/^RuntimeError: unreachable in fill\. .*\(memoryMiB\)/),
    expect.stringMatching(/^RangeError: .*\(memoryMiB\)/),
  ]);
  expect(warnings).toMatchObject([{ code: "out-of-memory" }]);
  expect(status("a").memoryBytes / 2 ** 20).toSatisfy((size) => size > 28 && size < 32);
});

test("imports call the game, call back in, and throw through the module", async () => {
  const { logs } = await withModules(
    {
      m: `(import "e" "f" (func $f (param i64 externref) (result f64 externref)))
        (func (export "run") (param i64 externref) (result f64 externref) (call $f (local.get 0) (local.get 1)))`,
    },
    `const thing = {};
    const { run } = make(m, { e: { f(n, ref) { if (n < 0n) throw new SyntaxError("mine"); console.log(n); return n ? run(n - 1n, ref) : [0.5, ref]; } } });
    const [half, same] = run(2n, thing); console.log(half, same === thing);
    attempt(() => run(-1n)); attempt(() => run(1));`,
  );
  expect(logs).toEqual([
    "2n",
    "1n",
    "0n",
    "0.5 true",
    "SyntaxError: mine",
    expect.stringMatching(/^TypeError/),
  ]);
});

test("values that a module was given are let go of, unless it keeps them", async () => {
  const { ticks, status, logs } = await withModules(
    {
      m: `(table 2 externref) (func (export "put") (param i32 externref) (table.set (local.get 0) (local.get 1)))
        (func (export "get") (param i32) (result externref) (table.get (local.get 0)))`,
    },
    `const { put, get } = make(m); put(0, "kept");
    hooks.on("tick", ({ tick }) => { for (let i = 0; i < 200; i++) put(1, new ArrayBuffer(2000)); if (tick === 100) console.log(get(0)); });`,
  );
  await ticks(100);
  expect([logs, status("a").fault]).toEqual([["kept"], undefined]);
});

test("tables, globals and modules have the standard API", async () => {
  const { logs } = await withModules(
    {
      add: ADD,
      m: `(import "e" "t" (table 1 funcref)) (import "e" "g" (global (mut f32))) (elem (i32.const 0) $f) (func $f (result f32) (global.get 0))`,
    },
    `const t = new WebAssembly.Table({ element: "anyfunc", initial: 1 }), g = new WebAssembly.Global({ value: "f32", mutable: true }, 1.5);
    make(m, { e: { t, g } }); g.value *= 2; const { add: f } = make(add);
    console.log(t.get(0)(), t.grow(1, f), t.get(1) === f, f.length, t.length);
    console.log(WebAssembly.Module.imports(new WebAssembly.Module(m)), WebAssembly.validate(add), WebAssembly.validate(add.slice(0, 30)));
    console.log(WebAssembly.Module.customSections(new WebAssembly.Module(m), "name").length);
    attempt(() => t.set(0, () => 1)); attempt(() => t.get(2)); attempt(() => make(m, { e: { t, g: 1 } }));
    await WebAssembly.compile(new Uint8Array(4)).catch((error) => console.log(error instanceof WebAssembly.CompileError));`,
  );
  expect(
    logs.map((line) =>
      line
        .split(": ")
        .slice(0, line[0] === "[" ? 99 : 1)
        .join(": "),
    ),
  ).toEqual([
    "3 1 true 2 2",
    '[ { module: "e", name: "t", kind: "table" }, { module: "e", name: "g", kind: "global" } ] true false',
    "1",
    "TypeError",
    "RangeError",
    "LinkError",
    "true",
  ]);
});

test.each([
  ["shared memory (threads)", "(memory 1 1 shared)"],
  ["64-bit addresses (memory64)", "(memory i64 1)"],
  ["multiple memories", "(memory 1) (memory 1)"],
  ["tail calls", "(func $f (return_call $f))"],
  ["exception handling", "(tag $e) (func (throw $e))"],
  ["garbage collection", "(type $s (struct)) (func (drop (struct.new $s)))"],
  ["extended constant expressions", "(global i32 (i32.add (i32.const 1) (i32.const 1)))"],
  ["relaxed SIMD", "(func (param v128) (drop (i8x16.relaxed_swizzle (local.get 0) (local.get 0))))"],
])("%s is refused by name", async (feature, m) => {
  const { logs } = await withModules({ m }, "attempt(() => make(m));");
  expect(logs).toEqual([expect.stringContaining(`CompileError: The module uses ${feature}`)]);
});

test("a mod that mentions none of these globals has none, and one's own of the same name wins", async () => {
  const { load, logs } = await testHost();
  await load(
    mod("a", 'console.log(typeof globalThis["Web" + "Assembly"], typeof globalThis["Text" + "Encoder"]);'),
    mod(
      "b",
      "class TextEncoder { mine = 1 } globalThis.atob = () => 2; console.log(new TextEncoder().mine, atob());",
    ),
  );
  expect(logs).toEqual(["undefined undefined", "1 2"]);
});

test("text and base64 are as in a browser, and cost about a unit of fuel a byte", async () => {
  const script = String.raw`
    const text = "a\0é€😀\ud800" + "x".repeat(600), bytes = new TextEncoder().encode(text), room = new Uint8Array(6);
    const stream = new TextDecoder(), parts = [0xef, 0xbb, 0xbf, ...bytes.slice(0, 12)].map((byte) => stream.decode(Uint8Array.of(byte), { stream: true }));
    const name = (work) => { try { work(); } catch (error) { return error.name; } };
    return JSON.stringify([[...bytes.slice(0, 15)], new TextDecoder().decode(bytes.buffer).slice(0, 8), new TextEncoder().encodeInto(text, room), parts, stream.decode(),
      new TextDecoder("utf-16le").decode(new DataView(Uint16Array.of(0xfeff, 0x20ac).buffer)), atob(" AP8\n="), btoa("\0\xff"),
      name(() => atob("a")), name(() => btoa("€")), name(() => new TextDecoder("utf8", { fatal: true }).decode(Uint8Array.of(255))), name(() => new TextDecoder("nope"))]);`;
  const { load, logs } = await testHost();
  const [, large] = await load(
    mod(
      "a",
      `console.log((() => { ${script} })(), new TextDecoder("latin1").decode(Uint8Array.of(0x80, 0xe9)));`,
    ),
    mod("b", "atob(btoa(new TextDecoder().decode(new Uint8Array(1e6).fill(65))));"),
  );
  expect(logs).toEqual([`${new Function(script)()} €é`]);
  expect(large.fuel).toBeLessThan(3e6);
});

test("BigInt.asUintN, which glue code applies to every u64, is right", async () => {
  const cuts =
    "[64, 32, 100, 8].flatMap((bits) => [-1n, 5n, -(2n ** 40n)].map((n) => BigInt.asUintN(bits, n))).join()";
  const { load, logs } = await testHost();
  await load(mod("a", `console.log(${cuts})`));
  expect(logs).toEqual([eval(cuts)]);
});
