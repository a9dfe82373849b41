import { zipSync } from "fflate";
import { addRecordings, type HostOptions, type ModSource } from "modyard";
import { replayMod } from "modyard/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { platform } from "../../../host/node/platform.js";
import { Machine } from "../../../sandbox/engine/machine.js";
import { seededRandom } from "../../bench/random.js";
import { wat } from "../../sandbox/wasm/modules.js";
import { mod, testHost as anyHost } from "../../support/mods.js";

/** Node ignores the address, but it keeps these hosts from sharing a worker with those of other tests. */
const testHost = (options: HostOptions = {}) => anyHost({ workers: { url: "own" }, ...options });

function spyOn<Target extends object>(target: Target, method: keyof Target) {
  const spy = vi.spyOn(target as Record<string, () => unknown>, method as string);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** 100 kB of functions, in 2,000 lines. */
const library = (type = "") =>
  `export const steps = [\n${Array.from({ length: 1998 }, (_, i) => `  function step${i}(a${type}) { return a * ${i} + 0.5; },`).join("\n")}\n];\n`;
const TICKS = `import { hooks } from "modyard/mod";
  hooks.on("tick", ({ tick }) => console.log(Math.random(), tick === 2 ? null.boom : Array(9000).fill().map(() => ({})).length));`;
const HEAVY = "let sum = 0; for (let i = 0; i < 300_000; i++) sum += Math.random();";
const large = (script: string, files = {}) =>
  mod("a", {
    "main.js": `import { steps } from "./library.js";\n${script}`,
    "library.js": library(),
    ...files,
  });

const random = seededRandom(1);
const noise = Uint8Array.from({ length: 400_000 }, () => random() * 256);
const encode = (text: string) => new TextEncoder().encode(text);
const zip = zipSync({
  "a/mod.json": encode('{ "id": "a", "version": "1.0.0", "api": 1 }'),
  "a/main.js": encode('import noise from "./noise.bin" with { type: "bytes" }; console.log(noise.at(-1));'),
  "a/noise.bin": noise,
});

/** Each with the code of the fault that stops it, if any does. */
const MODS: [string, ModSource, string?][] = [
  ["a library", large(`console.log(steps[7](2), Math.random()); ${TICKS}`)],
  [
    "TypeScript",
    mod("a", { "main.ts": `${library(": number")} enum E { A = 3 } console.log(E.A); ${TICKS}` }),
  ],
  ["extras", large('console.log(new URL("a", "http://b/").href, btoa("c"), crypto.randomUUID());')],
  [
    "JSON, and a script in another encoding",
    large('import data from "./data.json"; import { e } from "./latin.js"; console.log(data, e);', {
      "data.json": '{ "a": [1, 2], /* three */ }',
      "latin.js": Buffer.from('export const e = "é";', "latin1"),
    }),
  ],
  [
    "WebAssembly",
    large('import { one } from "./one.wasm"; console.log(one());', {
      "one.wasm": wat('(func (export "one") (result i32) (i32.const 1))'),
    }),
  ],
  [
    "a file that is imported later",
    large(`const { n } = await import("./late.ts"); ${HEAVY} console.log(n, sum);`, {
      "late.ts": "export const n: number = 4;",
    }),
  ],
  [
    "a source map",
    large(`${TICKS}\n//# sourceMappingURL=main.js.map`, {
      "main.js.map": JSON.stringify({ version: 3, sources: ["src/a.ts"], mappings: ";;AAyBA" }),
    }),
  ],
  ["long work before the first call", mod("a", `${HEAVY} console.log(sum); ${TICKS}`)],
  ["long work and no call", mod("a", `globalThis.kept = Array(50_000).fill().map((_, i) => ({ i }));`)],
  ["a syntax error", large("let a = ;"), "syntax-error"],
  ["wrong TypeScript", mod("a", { "main.ts": `${library(": number")}let a: = 1;` }), "syntax-error"],
  ["a missing file", large('import "./absent.js";'), "bad-import"],
  ["a missing export", large('import { absent } from "./library.js"; absent;'), "bad-import"],
  ["an error after long work", mod("a", `${HEAVY}\nnull.boom;`), "script-error"],
  ["a rejection after long work", mod("a", `${HEAVY}\nPromise.reject(new Error("no"));`), "script-error"],
  ["an endless loop", mod("a", '\nfor (;;) [1, 2, 3].map((x) => x + "a").join();'), "out-of-fuel"],
  ["an endless built-in", mod("a", "\nArray(2 ** 32 - 1).lastIndexOf(1);"), "out-of-fuel"],
  [
    "a full memory",
    mod("a", `${HEAVY} for (const all = []; ; ) all.push(new Uint8Array(1 << 20));`),
    "out-of-memory",
  ],
  ["a zip", { zip }],
  [
    "a damaged zip",
    { name: "a", zip: zip.map((byte, i) => (i === 200_000 ? byte ^ 1 : byte)) },
    "bad-package",
  ],
];

async function play(source: ModSource, options: HostOptions = {}) {
  const limits = { loadFuel: 12_000_000, memoryMiB: 16 };
  const { host, load, ticks, logs, faults, warnings } = await testHost({ seed: 3, limits, ...options });
  await load(source);
  await ticks(3);
  const [{ state, fault, fuel, memoryBytes }] = host.mods();
  await host.close();
  return {
    state,
    code: fault?.code,
    fuel,
    memoryBytes: state === "running" && memoryBytes,
    logs,
    faults,
    warnings,
  };
}

test.each(MODS)("a mod with %s does the same on a worker as without one", async (_, source, code) => {
  const spawn = spyOn(platform, "spawn");
  const here = await play(source, { workers: { count: 0 } });
  expect(spawn).not.toHaveBeenCalled();
  expect(here.state === "running" ? undefined : here.code).toBe(code);
  expect(await play(source)).toEqual(here);
  expect(spawn).toHaveBeenCalledOnce();
});

test("what one mod did to the worker has no effect on the next", async () => {
  const { load } = await testHost();
  await load(large(""));
  const spawn = spyOn(platform, "spawn");
  for (const [, source] of MODS.toReversed())
    expect(await play(source)).toEqual(await play(source, { workers: { count: 0 } }));
  expect(spawn).not.toHaveBeenCalled();
});

test("a small mod starts no worker", async () => {
  const spawn = spyOn(platform, "spawn");
  expect(await play(mod("a", { "main.ts": TICKS }))).toMatchObject({ state: "running" });
  expect(spawn).not.toHaveBeenCalled();
});

test.each([
  ["compiling a library", large("console.log(1)")],
  ["a loop that never calls the game", mod("a", "for (;;);")],
])("%s takes little of the game's thread", async (_, source) => {
  const { load, status } = await testHost({ limits: { loadFuel: 20_000_000 } });
  const { evaluate } = Machine.prototype;
  let fuelHere = 0;
  spyOn(Machine.prototype, "evaluate").mockImplementation(function (
    this: Machine,
    ...args: [string, string, number]
  ) {
    const before = this.meter.getFuel();
    const result = evaluate.apply(this, args);
    if (args[0].startsWith("import")) fuelHere += before - this.meter.getFuel();
    return result;
  } as never);
  await load(source);
  expect(fuelHere).toBeLessThan(status("a").fuel / 10);
});

test("the game's zip is left as it was", async () => {
  const copy = zip.slice();
  await play({ zip: copy });
  expect(Buffer.compare(copy, zip)).toBe(0);
});

test("the running version plays on while its successor compiles, and after that has failed to", async () => {
  const { host, load, logs } = await testHost();
  await load(mod("a", 'setInterval(() => console.log("old"), 1);'));
  const timer = setInterval(() => host.tick(16), 1);
  const result = await host.reload("a", large("let a = ;"));
  clearInterval(timer);
  expect(result).toMatchObject({ ok: false, fault: { code: "syntax-error", file: "main.js", line: 2 } });
  expect([logs[0], host.mods()[0].state]).toEqual(["old", "running"]);
});

test("what a worker compiled replays without one", async () => {
  const { host, load, ticks, status } = await testHost();
  const recordings = addRecordings(host);
  await recordings.start("a");
  await load(large(`${HEAVY} ${TICKS}`));
  await ticks(3);
  const { fuel } = status("a");
  await host.close();
  expect(await replayMod(recordings.file("a"))).toMatchObject({ mods: [{ fuel }], diverged: false });
});

test.each([
  ["cannot start", "throw new Error('no threads')", /no threads/],
  ["dies at its task", "self.on('message', ({ path }) => path?.[0] === 'run' && process.exit(3));", /code 3/],
])("if the worker %s, the mod loads all the same, and the game is told once", async (_, sabotage, cause) => {
  const { spawn } = platform;
  spyOn(platform, "spawn").mockImplementation(((program, onDeath) =>
    spawn({ ...program, script: `${sabotage};${program.script}` }, onDeath)) as never);
  expect(await play(large("console.log(steps.length)"))).toMatchObject({
    logs: ["1998"],
    warnings: [{ code: "no-workers", message: expect.stringMatching(cause) }],
  });
});

test("hosts share a worker, which ends with the last of them, or when they have long been idle", async () => {
  const spawn = spyOn(platform, "spawn");
  const [first, second] = [await testHost(), await testHost()];
  await first.load(large(""));
  await second.load(large(""));
  expect(spawn).toHaveBeenCalledOnce();
  const terminate = spyOn(spawn.mock.results[0].value, "terminate");
  await first.host.close();
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  await second.host.reload("a");
  expect(terminate).not.toHaveBeenCalled();
  vi.advanceTimersByTime(10_000);
  expect(terminate).toHaveBeenCalledOnce();
  expect(await second.host.reload("a")).toEqual({ ok: true });
  expect(spawn).toHaveBeenCalledTimes(2);
});
