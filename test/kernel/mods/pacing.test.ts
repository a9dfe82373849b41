import { zipSync } from "fflate";
import { expect, onTestFinished, test, vi } from "vitest";
import { mod, testHost } from "../../support/mods.js";

/** Every look at the clock finds that 10 ms have passed, as on a machine where each step is long. */
function slowClock() {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
  onTestFinished(() => spy.mockRestore());
}

/** Counts the turns of the event loop. */
function turns() {
  const counter = { count: 0 };
  let next = setImmediate(function turn() {
    counter.count++;
    next = setImmediate(turn);
  });
  onTestFinished(() => clearImmediate(next));
  return counter;
}

test("a load reports each step of each mod, and the event loop turns between them", async () => {
  const { host, load } = await testHost();
  const counter = turns();
  const steps: string[] = [];
  const turnsAtLog: number[] = [];
  host.watch("progress", ({ mod, step, done, total }) => steps.push(`${step} ${mod} ${done}/${total}`));
  host.watch("log", () => turnsAtLog.push(counter.count));
  slowClock();
  await load(mod("a", "console.log(1)"), mod("b", "console.log(2)"));
  expect(steps).toEqual([
    ...["reading a 0/2", "reading b 0/2", "compiling a 0/2", "starting a 0/2"],
    ...["compiling b 1/2", "starting b 1/2", "done b 2/2"],
  ]);
  expect(turnsAtLog[1] - turnsAtLog[0]).toBeGreaterThanOrEqual(2);
  steps.length = 0;
  await host.reload("a");
  expect(steps.at(-1)).toBe("done a 1/1");
});

test("without workers, a large zip is unpacked over many turns", async () => {
  const { host, load } = await testHost({ workers: { count: 0 } });
  const manifest = new TextEncoder().encode('{ "id": "big", "version": "1.0.0", "api": 1 }');
  const zip = zipSync({ "mod.json": manifest, "map.bin": [new Uint8Array(8 << 20), { level: 0 }] });
  const counter = turns();
  let longest = 0;
  host.watch("progress", ({ longestStallMs }) => (longest = longestStallMs));
  slowClock();
  expect(await load({ zip })).toMatchObject([{ state: "running" }]);
  expect(counter.count).toBeGreaterThanOrEqual(16);
  expect(longest).toBeGreaterThan(0);
});

test("mods load under a test's fake timers", async () => {
  const { load } = await testHost();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(await load(mod("a", "1"))).toMatchObject([{ state: "running" }]);
});

test("the event loop turns while types are stripped, a file that nothing imports is left alone, and a reload costs the same", async () => {
  const { host, load, status } = await testHost();
  const parts = Array.from({ length: 6 }, (_, i) => [
    `p${i}.ts`,
    `let n: number = 0;\n${"n = (n + 1) as number;\n".repeat(800)}`,
  ]);
  const main = parts.map(([name]) => `import "./${name}";`).join("");
  await load(mod("warm", { "main.ts": "1" }));
  const counter = turns();
  await load(mod("a", { "main.ts": main, ...Object.fromEntries(parts), "unused.ts": "let a: = 1" }));
  expect(counter.count).toBeGreaterThanOrEqual(6);
  const { state, fuel } = status("a");
  await host.reload("a");
  expect([state, status("a").fuel]).toEqual(["running", fuel]);
});
