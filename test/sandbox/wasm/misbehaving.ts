/** Modules that misbehave, with the fault that each must get. The benchmark measures their stalls. */
import { wat } from "./modules.js";

const run = (body: string, rest = "", locals = "") => `${rest} (func $run (export "run") ${locals} ${body})`;
const forever = (body: string, rest = "", locals = "") =>
  run(`(loop $again ${body} (br $again))`, rest, locals);
const times = (count: number, text: string) => `${text}\n`.repeat(count);
const CHASE = "(local.set $at (i32.load (local.get $at)))";

/** Fills a memory with one cycle of pointers, a cache line apart, in an order that no prefetcher can guess. */
const maze = (pages: number) => `(memory ${pages}) (global $at (mut i32) (i32.const 0)) (start $fill)
  (func $fill (local $line i32) (loop $next
    (i32.store (i32.shl (local.get $line) (i32.const 6))
      (i32.shl (local.tee $line (i32.and (i32.add (i32.mul (local.get $line) (i32.const 1664525)) (i32.const 1013904223)) (i32.const ${pages * 1024 - 1}))) (i32.const 6)))
    (br_if $next (local.get $line))))`;
const chase = (pages: number) =>
  run(
    `(loop $again ${times(16, CHASE)} (global.set $at (local.get $at)) (br $again))`,
    maze(pages),
    "(local $at i32)",
  );

const leb = (value: number) => (value < 128 ? [value] : [(value & 127) | 128, ...leb(value >>> 7)]);
const part = (bytes: number[]) => [...leb(bytes.length), ...bytes];
const repeat = (count: number, bytes: number[]) => Array(count).fill(bytes).flat();

/** For what binaryen would tidy away, or choke on: functions without parameters, of which the first is exported. */
function raw(locals: number, code: number[], count = 1) {
  const body = part([1, ...leb(locals), 0x7f, ...code, 0x0b]);
  const sections = [
    [1, 0x60, 0, 0],
    [...leb(count), ...Array(count).fill(0)],
    [1, 3, 0x72, 0x75, 0x6e, 0, 0],
    [...leb(count), ...repeat(count, body)],
  ];
  return Uint8Array.from([
    0,
    0x61,
    0x73,
    0x6d,
    1,
    0,
    0,
    0,
    ...[1, 3, 7, 10].flatMap((id, i) => [id, ...part(sections[i])]),
  ]);
}

const CALL = "made.run();";
const COMPILE = "WebAssembly.instantiate(bytes).then(({ instance }) => instance.exports.run());";
/** Loading makes `made` only for a script that uses it. */
const MODULES: [name: string, module: () => string | Uint8Array, tick: string, fault: RegExp][] = [
  ["an endless loop", () => forever(""), CALL, /^out-of-fuel/],
  ["a loop inside try and catch", () => forever(""), "for (;;) try { made.run(); } catch {}", /^out-of-fuel/],
  ["a loop that traps", () => run("unreachable"), "for (;;) try { made.run(); } catch {}", /^out-of-fuel/],
  ["a loop of calls", () => run(""), "for (;;) made.run();", /^out-of-fuel/],
  ["a loop of imports", () => forever("(call $f)", '(import "env" "f" (func $f))'), CALL, /^out-of-fuel/],
  [
    "a loop of divisions",
    () =>
      forever(
        times(
          50,
          "(local.set 0 (f64.sqrt (f64.div (f64.const 1e300) (f64.add (local.get 0) (f64.const 3)))))",
        ) + "(global.set 0 (local.get 0))",
        "(global (mut f64) (f64.const 0))",
        "(local f64)",
      ),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "a loop of multiplications",
    () =>
      forever(
        times(50, "(local.set 0 (i64.mul (local.get 0) (local.get 0)))") + "(global.set 0 (local.get 0))",
        "(global (mut i64) (i64.const 3))",
        "(local i64)",
      ),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "a loop of indirect calls",
    () => forever("(call_indirect (i32.const 0))", "(table 1 funcref) (elem (i32.const 0) $f) (func $f)"),
    CALL,
    /^out-of-fuel/,
  ],
  ...[
    ["past its work", "(if (global.get 0) (then WORK (br $outer)))"],
    ["from an inner loop", "(loop $inner (br_if $outer (i32.eqz (global.get 0))) WORK (br $inner))"],
    ["by a table", "(block $out (br_table $out $outer (i32.eqz (global.get 0)))) WORK"],
  ].map(([how, body]) => [
    `a loop that goes back ${how}`,
    () =>
      run(
        `(loop $outer ${body.replace("WORK", times(100, "(global.set 0 (global.get 0))"))} (br $outer))`,
        "(global (mut i32) (i32.const 0))",
      ),
    CALL,
    /^out-of-fuel/,
  ]),
  ["endless recursion", () => run("(call $run)"), CALL, /^stack-overflow/],
  [
    "branching recursion",
    () =>
      run(
        "(call $f (i32.const 60))",
        `(func $f (param i32) (if (local.get 0) (then ${times(2, "(call $f (i32.sub (local.get 0) (i32.const 1)))")})))`,
      ),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "recursion through an import",
    () => run("(call $again)", '(import "env" "again" (func $again))'),
    CALL,
    /^stack-overflow/,
  ],
  [
    "calling the game from deep in a module",
    () =>
      run(
        "(call $f (i32.const 3500))",
        '(import "env" "game" (func $game)) (func $f (param i32) (if (local.get 0) (then (call $f (i32.sub (local.get 0) (i32.const 1)))) (else (call $game))))',
      ),
    CALL,
    /^stack-overflow/,
  ],
  ["a start function that loops", () => forever("", "(start $run)"), COMPILE, /^out-of-fuel/],
  [
    "huge fills",
    () => forever("(memory.fill (i32.const 0) (i32.const 1) (i32.const 12000000))", "(memory 200)"),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "huge copies",
    () => forever("(memory.copy (i32.const 1) (i32.const 0) (i32.const 12000000))", "(memory 200)"),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "a growing memory",
    () => forever("(drop (memory.grow (i32.const 8)))", "(memory 1)"),
    CALL,
    /^out-of-fuel/,
  ],
  ["a huge memory", () => run("", "(memory 60000)"), COMPILE, /^out-of-memory.*memoryMiB/],
  [
    "a growing table",
    () => forever("(drop (table.grow (ref.func $run) (i32.const 500)))", "(table 1 funcref)"),
    CALL,
    /^out-of-fuel/,
  ],
  ["a huge table", () => run("", "(table 9000000 funcref)"), COMPILE, /^over-quota.*wasmTableEntries/],
  [
    "filling a table",
    () => forever("(table.fill (i32.const 0) (ref.func $run) (i32.const 5000))", "(table 5000 funcref)"),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "reading a table",
    () =>
      forever(
        "(drop (table.get (i32.const 0))) (drop (ref.func $run))",
        "(table 1 funcref) (elem (i32.const 0) $run)",
      ),
    CALL,
    /^out-of-fuel/,
  ],
  [
    "a long straight body",
    () => raw(1, repeat(70_000, [0x20, 0, 0x20, 0, 0x6c, 0x21, 0])),
    "for (;;) made.run();",
    /^out-of-fuel/,
  ],
  ["cache misses in 1 MiB", () => chase(16), CALL, /^out-of-fuel/],
  ["cache misses in 4 MiB", () => chase(64), CALL, /^out-of-fuel/],
  ["cache misses in 16 MiB", () => chase(256), CALL, /^out-of-fuel/],
  [
    "a loop that compiles",
    () => run(""),
    "for (;;) new WebAssembly.Instance(new WebAssembly.Module(bytes));",
    /^out-of-fuel/,
  ],
  [
    "a loop that compiles in the background",
    () => run(""),
    "for (;;) WebAssembly.compile(bytes);",
    /^out-of-fuel/,
  ],
  ["a loop that validates", () => raw(1, [], 2000), "for (;;) WebAssembly.validate(bytes);", /^out-of-fuel/],
  [
    "a large module compiled at once",
    () => raw(1, repeat(200, [0x20, 0, 0x21, 0]), 1000),
    "new WebAssembly.Module(bytes);",
    /^out-of-fuel/,
  ],
  ["vast numbers of locals", () => raw(49_000, []), COMPILE, /CompileError.* locals in one function/],
  ["vast numbers of functions", () => raw(0, [], 40_000), COMPILE, /CompileError.* functions/],
  [
    "deeply nested blocks",
    () => raw(0, [...repeat(20_000, [0x02, 0x40]), ...repeat(20_000, [0x0b])]),
    COMPILE,
    /CompileError.* nested blocks/,
  ],
  [
    "many locals and many branches",
    () => raw(4000, repeat(10_000, [0x02, 0x40, 0x0b])),
    COMPILE,
    /CompileError.* locals times branches/,
  ],
];

export const MISBEHAVING_MODULES = MODULES.map(([name, make, tick, fault]) => ({
  name,
  fault,
  files() {
    const module = make();
    const script = `import { hooks, storage } from "modyard/mod"; import bytes from "./m.wasm" with { type: "bytes" };
      const env = { f() {}, again: () => made.run(), game: () => storage.get("k") };
      const made = ${tick.includes("made")} && (await WebAssembly.instantiate(bytes, { env })).instance.exports;
      hooks.on("tick", () => { ${tick} });`;
    return { "main.js": script, "m.wasm": typeof module === "string" ? wat(module) : module };
  },
}));
