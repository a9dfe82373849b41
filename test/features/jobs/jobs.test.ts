import binaryen from "binaryen";
import { addGrid, defineCapability, defineFunction, z } from "modyard";
import { expect, test, vi } from "vitest";
import { Turns } from "../../../host/features/jobs/turns.js";
import { testHost } from "../../support/mods.js";
import { jobHost, jobMod, WORK } from "./job-mods.js";

test("a job does more than a tick could, and its log and last progress come before its answer", async () => {
  const { load, ticks, logs, faults } = await jobHost();
  await load(
    jobMod(
      "a",
      `show(run("sum", 500000, { onProgress: console.log })).then(() => show(run("later", [null, NaN])));`,
    ),
  );
  await ticks(2);
  expect(logs).toEqual(["loaded", "1", "125000250000", "[null,null]"]);
  expect(faults).toEqual([]);
});

test("results depend on neither the worker nor the jobs before", async () => {
  const results = [];
  for (const count of [0, 3]) {
    const { load, ticks, logs } = await jobHost({ workers: { count }, startDateMs: 1000 });
    await load(jobMod("a", `hooks.on("tick", () => { for (const i of [1, 2, 3]) show(run("count")); });`));
    await ticks(3);
    results.push(logs.filter((line) => line !== "loaded").map((line) => JSON.parse(line)));
    expect(logs).toHaveLength(7);
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[0].map(([calls, , now]) => [calls, now])).toEqual(
    [1050, 1050, 1050, 1100, 1100, 1100].map((now) => [1, now]),
  );
  expect(new Set(results[0].map(([, random]) => random)).size).toBe(6);
});

test("a job that fails rejects with the cause and the place, and the next one works", async () => {
  const { load, ticks, logs, faults } = await jobHost({
    workers: { count: 0 },
    limits: { jobFuel: 5e6, jobMemoryMiB: 16 },
  });
  const body = `for (const name of ["throws", "spins", "never", "hoards", "odd", "absent", "later"]) show(run(name, 7));
    show(jobs.run("../other.js", "a")); show(jobs.run("./greedy.js", "a"));`;
  await load(jobMod("a", body, { "greedy.js": 'import { storage } from "modyard/mod";' }));
  await ticks();
  expect(logs).toEqual([
    "loaded",
    'script-error The job "throws" failed at work.ts:13. RangeError: no room',
    'out-of-fuel The job "spins" failed at work.ts:14. It ran out of fuel (jobFuel).',
    expect.stringMatching(/^no-answer .*nothing will settle/),
    expect.stringMatching(/^out-of-memory .*work.ts/),
    expect.stringMatching(/^bad-value /),
    expect.stringMatching(/^unknown-export .*count, hoards/),
    "7",
    expect.stringMatching(/^bad-import .*no such script/),
    expect.stringMatching(
      /^bad-import .*greedy.js:1. A job has no capabilities, so it cannot import "storage"/,
    ),
  ]);
  expect(faults).toEqual([]);
});

test("a mod that does not catch its job's want of fuel is not told to use a job", async () => {
  const { load, ticks, faults } = await jobHost({ workers: { count: 0 }, limits: { jobFuel: 2e6 } });
  await load(jobMod("a", 'run("spins");'));
  await ticks();
  expect(faults.map(({ message }) => message)).toEqual([
    'The job "spins" failed at work.ts:14. It ran out of fuel (jobFuel).',
  ]);
});

test("an endless job holds up neither another mod's nor packing, and ends with its mod", async () => {
  const { host, load, logs } = await jobHost({ workers: { count: 2 }, limits: { jobFuel: 1e9 } });
  await load(
    jobMod("hog", `for (let i = 0; i < 60; i++) show(run("spins"));`),
    jobMod("modest", `show(run("sum", 3));`),
  );
  await vi.waitFor(() => (host.tick(50), expect(logs).toContain("6")), 30_000);
  const grids = addGrid(host);
  expect(await grids.pack(grids.create(2, 2), [[2, 1]])).toMatchObject({ ok: true });
  await host.unload("hog");
  await host.idle();
});

test("a free worker goes to the mod that has waited longest", async () => {
  const turns = new Turns<string>(1);
  const order: string[] = [];
  const take = (owner: string) =>
    turns.take(owner, new AbortController().signal, async () => order.push(owner));
  await Promise.all([..."aaaabbc"].map(take));
  expect(order.join("")).toBe("abcabaa");
});

test("without addJobs, a game's own capability may be called jobs", async () => {
  const list = defineFunction({
    description: "Lists them.",
    args: [],
    returns: z.array(z.string()),
    handler: () => ["miner"],
  });
  const { load, logs } = await testHost({
    capabilities: [defineCapability({ name: "jobs", description: "See jobs", functions: { list } })],
  });
  await load(jobMod("a", "console.log(jobs.list()[0]);"));
  expect(logs).toEqual(["miner"]);
});

test("typed arrays cross as bytes both ways, and a job may use WebAssembly, whose state is undone too", async () => {
  const { load, ticks, logs, faults } = await jobHost({ workers: { count: 1 } });
  const counter = binaryen.parseText(`(module (global $n (mut i32) (i32.const 0))
    (func (export "next") (result i32) (global.set $n (i32.add (global.get $n) (i32.const 1))) (global.get $n)))`);
  const files = {
    "counter.wasm": counter.emitBinary(),
    "cells.js": `import bytes from "./counter.wasm" with { type: "bytes" };
      const { instance } = await WebAssembly.instantiate(bytes);
      export const fill = ({ cells }) => ({ cells: cells.fill(instance.exports.next()), type: cells.constructor.name });
      export const anew = async () => (await WebAssembly.instantiate(bytes)).instance.exports.next();`,
  };
  const body = `for (const i of [1, 2]) {
    show(jobs.run("./cells.js", "fill", { cells: new Float32Array(1e6) }).then(({ cells, type }) => [type, cells.constructor.name, cells[999999]]));
    show(jobs.run("./cells.js", "anew"));
  }`;
  await load(jobMod("a", body, files));
  await ticks(3);
  expect(faults).toEqual([]);
  expect(logs).toEqual(Array(2).fill(['["Float32Array","Float32Array",1]', "1"]).flat());
});

test("a job that is cancelled rejects at once, whether it has begun or not, and frees its worker", async () => {
  const { host, load, ticks, logs } = await jobHost({ workers: { count: 1 }, limits: { jobFuel: 1e9 } });
  const body = `const controller = new AbortController();
    const { signal } = controller;
    for (const i of [1, 2]) show(run("busy", 0, { signal, onProgress: () => controller.abort() }));
    signal.onabort = () => show(run("sum", 3, { signal })).then(() => show(run("sum", 3)));`;
  await load(
    jobMod("a", body, {
      "work.ts": `${WORK}\nexport const busy = (_, { progress }) => { progress(0); for (;;); };`,
    }),
  );
  await vi.waitFor(() => (host.tick(50), expect(logs).toHaveLength(3)), 30_000);
  expect(logs).toEqual(Array(3).fill("AbortError This operation was aborted"));
  await ticks(2);
  expect(logs.at(-1)).toBe("6");
});
