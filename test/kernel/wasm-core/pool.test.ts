import { spawnSync } from "node:child_process";
import { getEventListeners, once } from "node:events";
import type { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { createCore, gridsOn } from "../../../host/kernel/wasm-core/index.js";
import { seededRandom } from "../../bench/random.js";
import { root } from "../../support/cli.js";
import { expectCollected } from "../../support/garbage.js";
import { cutUp, sizesOf } from "./pack-oracle.js";

const hardItems = sizesOf(cutUp(200, 200, 70, seededRandom(6)));

async function open(count: number) {
  const warnings: string[] = [];
  const core = await createCore({ workers: { count }, warn: ({ code }) => warnings.push(code) });
  const grids = gridsOn(core);
  const workers: Worker[] = [];
  const record = (worker: Worker) => workers.push(worker);
  process.on("worker", record);
  onTestFinished(() => (process.off("worker", record), core.close()));
  const quick = async (signal?: AbortSignal) =>
    (await grids.fitBatch([{ grid: grids.create(2, 2), items: [[1, 1]] }], { signal }))[0][0];
  const endless = (signal?: AbortSignal) =>
    grids.pack(grids.create(200, 200), [...hardItems, [201, 201]], { timeMs: Infinity, signal });
  return { core, grids, workers, warnings, quick, endless };
}

const CORNER = { x: 0, y: 0, rotated: false };

test("workers start when they are needed, are used again, and stay within their number", async () => {
  const { workers, warnings, quick } = await open(2);
  await new Promise(setImmediate);
  expect(workers).toHaveLength(0);
  expect([await quick(), await quick(), workers.length]).toEqual([CORNER, CORNER, 1]);
  expect(await Promise.all(Array.from({ length: 50 }, () => quick()))).toEqual(Array(50).fill(CORNER));
  expect([workers.length, warnings]).toEqual([2, []]);
});

test("buffers are moved, not copied", async () => {
  const { core } = await open(1);
  const batch = Int32Array.of(1, 1, 1, 0, 0);
  const answer = await core.pool.run("fitBatch", batch, { transfer: [batch.buffer] });
  expect([batch.length, answer.length]).toEqual([0, 5]);
});

test("a job whose worker dies is rejected, and the next gets a new worker", async () => {
  const { workers, quick, endless } = await open(1);
  await quick();
  const [doomed, waiting] = [endless(), quick()];
  void workers[0].terminate();
  await expect(doomed).rejects.toMatchObject({ code: "worker-failed" });
  expect(await waiting).toEqual(CORNER);
  await workers[1].terminate();
  expect([await quick(), workers.length]).toEqual([CORNER, 3]);
});

test("a worker that dies as it starts is replaced too", async () => {
  const { workers, warnings, quick } = await open(1);
  await quick();
  await workers[0].terminate();
  process.once("worker", (worker) => void worker.terminate());
  expect([await quick(), workers.length, warnings]).toEqual([CORNER, 3, []]);
});

test("nothing holds on to a worker that died, was cancelled or was closed", async () => {
  const { core, workers, quick, endless } = await open(1);
  await quick();
  await workers[0].terminate();
  await quick();
  await expect(endless(AbortSignal.timeout(20))).rejects.toMatchObject({ name: "TimeoutError" });
  await quick();
  await core.close();
  const ended = workers.splice(0).map((worker) => new WeakRef(worker));
  expect(ended).toHaveLength(3);
  await expectCollected(ended);
});

test("a job that throws, or cannot be sent, fails alone", async () => {
  const { core, quick } = await open(1);
  for (const input of [null, { notCloneable() {} }]) {
    await expect(core.pool.run("pack", input as never)).rejects.toMatchObject({ code: "worker-failed" });
  }
  expect(await quick()).toEqual(CORNER);
});

test.each([1, 0])("jobs are cancelled before, in the queue and under way (%i workers)", async (count) => {
  const { workers, quick, endless } = await open(count);
  await expect(quick(AbortSignal.abort("before"))).rejects.toBe("before");
  await quick();
  const [running, queued] = [new AbortController(), new AbortController()];
  const jobs = [endless(running.signal), endless(queued.signal), quick()];
  queued.abort("queued");
  await expect(jobs[1]).rejects.toBe("queued");
  await new Promise((resolve) => setTimeout(resolve, 20));
  const exits = workers.map((worker) => once(worker, "exit"));
  running.abort();
  await expect(jobs[0]).rejects.toMatchObject({ name: "AbortError" });
  expect(await jobs[2]).toEqual(CORNER);
  expect(await Promise.all(exits)).toHaveLength(count);
});

test("a finished job leaves no listener on its signal", async () => {
  const { quick } = await open(1);
  const { signal } = new AbortController();
  await quick(signal);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test.each(["starting", "running"])(
  "closing rejects every job and ends the workers that are %s",
  async (state) => {
    const { core, workers, warnings, quick, endless } = await open(1);
    if (state === "running") await quick();
    const jobs = Promise.allSettled([endless(), endless()]);
    await core.close();
    expect(await jobs).toMatchObject(Array(2).fill({ reason: { code: "closed" } }));
    await expect(quick()).rejects.toMatchObject({ code: "closed" });
    expect([workers.map(({ threadId }) => threadId), warnings]).toEqual([[-1], []]);
  },
);

test("jobs on this thread free all that they allocate, even when cancelled", async () => {
  const { core, grids, quick, endless } = await open(0);
  const work = async () => {
    await Promise.all([quick(), grids.pack(grids.create(200, 200), hardItems, { iterations: 10 })]);
    await expect(endless(AbortSignal.timeout(3))).rejects.toMatchObject({ name: "TimeoutError" });
    await new Promise((resolve) => setTimeout(resolve, 3));
  };
  await work();
  const before = core.local.u8.length;
  for (let i = 0; i < 30; i++) await work();
  expect(core.local.u8.length).toBeLessThanOrEqual(before * 2);
});

test.each([-1, 1.5, 65, "2"])("a count of %j is refused", async (count) => {
  await expect(createCore({ workers: { count } })).rejects.toMatchObject({ code: "bad-option" });
});

const PROGRAM = `import("modyard").then(async ({ createGrids }) => {
  let workers = 0;
  process.on("worker", () => workers++);
  const grids = await createGrids();
  const pack = (options) => grids.pack(grids.create(7, 7), Array(9).fill([2, 3]), options);
  const abandoned = new AbortController();
  pack({ signal: abandoned.signal }).catch(() => {});
  abandoned.abort();
  for (let i = 0; i < 3; i++) {
    const job = pack({ timeMs: 30 });
    globalThis.gc?.();
    console.log((await job).placed.length, workers > 0);
  }
})`;

function runProgram(flags: string[], env = {}) {
  const options = { cwd: root, encoding: "utf8", timeout: 50_000, env: { ...process.env, ...env } } as const;
  return spawnSync(process.execPath, [...flags, "--eval", PROGRAM], options);
}

test.each([
  [["--expose-gc"], {}],
  [["--input-type=module"], {}],
  [[], { NODE_OPTIONS: "--input-type=module" }],
])("a busy pool keeps Node alive and an idle one does not, with %j %j", (flags, env) => {
  expect(runProgram(flags, env)).toMatchObject({ status: 0, stdout: "6 true\n".repeat(3), stderr: "" });
});

test("where workers are forbidden, jobs run on this thread after one warning", () => {
  const flag = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const { status, stdout, stderr } = runProgram([flag, "--allow-fs-read=*"]);
  expect([status, stdout]).toEqual([0, "6 false\n".repeat(3)]);
  expect(stderr.match(/No worker could start/g)).toHaveLength(1);
});
