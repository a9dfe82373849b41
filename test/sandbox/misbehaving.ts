/** Scripts that misbehave in every tick, with the fault that each must get. The benchmark measures their stalls. */
export const MISBEHAVING: [name: string, body: string, code: string | RegExp][] = [
  ["an endless loop", "for (;;);", "out-of-fuel"],
  ["a loop inside try and catch", "for (;;) try { for (;;); } catch {}", "out-of-fuel"],
  ["a loop inside finally", "try { for (;;); } finally { for (;;); }", "out-of-fuel"],
  ["a loop that throws", "for (;;) try { null.x } catch {}", "out-of-fuel"],
  ["a loop that throws numbers", "for (let n = 0; ; ) try { throw n++ } catch {}", "out-of-fuel"],
  ["a loop that makes objects", "for (;;) ({ a: [], b() {} });", "out-of-fuel"],
  ["a loop of Math.pow", "for (let x = 1.5; ; ) Math.pow(x, x) + Math.sin(1e22);", "out-of-fuel"],
  ["a loop of Date", "for (;;) new Date(1e12).getHours();", "out-of-fuel"],
  ["a loop of eval", "for (;;) eval('1 + 1');", "out-of-fuel"],
  ["joining a huge array", 'new Array(3e8) + ""', /out-of-(fuel|memory)/],
  ["searching a huge array-like", "Array.prototype.indexOf.call({ length: 2e8 }, 1)", "out-of-fuel"],
  ["a quadratic string search", '"a".repeat(2e5).indexOf("a".repeat(2e4) + "b")', "out-of-fuel"],
  ["a huge BigInt", "(7n ** 200000n).toString()", "out-of-fuel"],
  ["large copies", "const a = new Uint8Array(4e6); for (;;) a.copyWithin(0, 1);", "out-of-fuel"],
  ["long keys without end", 'for (let s = "x".repeat(5e4), n = 0; ; n++) s + n in {};', "out-of-fuel"],
  ["regex backtracking", '/(a+)+$/.test("a".repeat(64) + "!")', "out-of-fuel"],
  [
    "sorting without end",
    "const a = Array.from({ length: 2e3 }, Math.random); for (;;) a.slice().sort();",
    "out-of-fuel",
  ],
  ["an endless generator", "[...(function* () { for (;;) yield 1; })()]", "out-of-fuel"],
  ["an endless promise chain", "(function again() { Promise.resolve().then(again); })();", "out-of-fuel"],
  [
    "a branching promise chain",
    "(function again() { queueMicrotask(again); queueMicrotask(again); })();",
    "out-of-fuel",
  ],
  ["an endless async loop", "(async () => { for (;;) try { await 0; } catch {} })();", "out-of-fuel"],
  ["a flood of rejections", "for (;;) Promise.reject(1);", "out-of-fuel"],
  ["an unhandled rejection", "Promise.reject(new Error('lost'));", "script-error"],
  ["one huge buffer", "globalThis.kept = new ArrayBuffer(1e9);", "out-of-memory"],
  [
    "memory filled bit by bit",
    "for (globalThis.kept ??= []; ; ) kept.push(new ArrayBuffer(1e6));",
    "out-of-memory",
  ],
  [
    "memory filled inside try",
    "for (globalThis.kept ??= []; ; ) try { kept.push(new ArrayBuffer(2e6)); } catch {}",
    "out-of-memory",
  ],
  ["a doubling string", 'for (let s = "x"; ; s += s);', "out-of-memory"],
  ["endless recursion", "(function f() { f(); })();", "stack-overflow"],
  ["recursion through a built-in", "(function f() { [1].map(f); })();", "stack-overflow"],
  ["recursion through a getter", "const o = { get x() { return o.x; } }; o.x;", "stack-overflow"],
  ["deeply nested JSON", 'JSON.parse("[".repeat(2e5))', "stack-overflow"],
  [
    "deeply nested code",
    'eval("(".repeat(2e3) + "[".repeat(2e3))',
    /stack-overflow|out-of-fuel|script-error/,
  ],
  [
    "a deep chain of proxies",
    "let p = {}; for (let i = 0; i < 2e4; i++) p = new Proxy(p, {}); p.x;",
    /stack-overflow|out-of-fuel/,
  ],
  [
    "calling the game from deep in the stack",
    "(function f(n) { n ? f(n - 1) : storage.get('k'); })(600);",
    "stack-overflow",
  ],
  ["a looping getter", 'storage.set("k", { get x() { for (;;); } })', "out-of-fuel"],
  ["a looping proxy", 'storage.set("k", new Proxy({}, { ownKeys() { for (;;); } }))', "out-of-fuel"],
  ["a looping toJSON", 'storage.set("k", { toJSON() { for (;;); } })', "out-of-fuel"],
  ["an error with a looping getter", "throw { get message() { for (;;); } };", "script-error"],
  ["an error with a huge message", 'throw new Error("x".repeat(4e5));', "script-error"],
  ["a huge value", 'storage.set("k", "x".repeat(3e5))', /bad-value|out-of-fuel/],
  ["a deep value", 'let v = []; for (let i = 0; i < 100; i++) v = [v]; storage.set("k", v);', "bad-value"],
  ["a cyclic value", 'const v = {}; v.v = v; storage.set("k", v);', "bad-value"],
  [
    "a value that doubles at each level",
    'let v = 1; for (let i = 0; i < 30; i++) v = [v, v]; storage.set("k", v);',
    "out-of-fuel",
  ],
  ["a value of many functions", 'storage.set("k", Array(2000).fill(() => {}))', /bad-argument|out-of-fuel/],
  [
    "tampered built-ins",
    "JSON.stringify = JSON.parse = Reflect.apply = Array.isArray = Object.keys = () => { for (;;); }; Array.prototype.toJSON = () => 7; storage.get('k');",
    "bad-argument",
  ],
  ["a flood of logs", 'for (;;) console.log("spam");', "out-of-fuel"],
  ["a flood of timers", "for (;;) setTimeout(() => {}, 1e9);", /over-quota|out-of-fuel/],
  [
    "timers that breed",
    "(function f() { setTimeout(f); setTimeout(f); setTimeout(f); })();",
    /over-quota|tick-budget/,
  ],
  ["a flood of handlers", 'for (;;) hooks.on("tick", () => {});', /over-quota|out-of-fuel/],
  [
    "handlers that share out the work",
    'for (let i = 0; i < 9; i++) hooks.on("tick", () => { for (let j = 0; j < 2e4; j++); });',
    /tick-budget|out-of-fuel/,
  ],
  ["a flood of host calls", 'for (;;) storage.set("k", 1);', "out-of-fuel"],
  ["a flood of wrong host calls", "for (;;) try { storage.set(1); } catch {}", "out-of-fuel"],
  [
    "a flood of stored data",
    'for (globalThis.n ??= 0; ; ) storage.set("k" + n++, "x".repeat(5e4));',
    /over-quota|out-of-fuel/,
  ],
  ["a flood of failing imports", 'for (;;) import("./" + Math.random()).catch(() => {});', "out-of-fuel"],
  [
    "a hook that fires itself",
    'if (!globalThis.on) { globalThis.on = hooks.define("x"); hooks.on("bad:x", () => { hooks.fire("x"); hooks.fire("x"); hooks.fire("x"); }); } hooks.fire("x");',
    /out-of-fuel|too-deep/,
  ],
  [
    "an import that is costly to normalise",
    'for (;;) import("./a" + "\\u0301".repeat(240) + "\\u0316".repeat(240)).catch(() => {});',
    "out-of-fuel",
  ],
  [
    "forged errors",
    'if (!globalThis.on) { globalThis.on = hooks.define("x"); const e = { message: "m", stack: "at " + " (".repeat(998) }; hooks.on("bad:x", () => { throw e; }); } for (;;) hooks.fire("x");',
    "out-of-fuel",
  ],
];

export const misbehavingScript = (body: string) =>
  `import { hooks, storage } from "modyard/mod";\nhooks.on("tick", () => {\n${body}\n});`;

/** An honest mod that gives the collector the most to do. */
export const HOARDER = `import { hooks } from "modyard/mod";
globalThis.kept = Array.from({ length: 250_000 }, (_, i) => ({ x: i, y: i }));
hooks.on("tick", () => { for (let i = 0; i < 100; i++) { const a = {}; a.b = { a }; } });`;
