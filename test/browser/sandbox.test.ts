import path from "node:path";
import { buildMods } from "modyard/node";
import type { Browser, Page } from "playwright-core";
import { replayMod } from "modyard/testing";
import { afterAll, beforeAll, expect, test } from "vitest";
import { MISBEHAVING, misbehavingScript } from "../sandbox/misbehaving.js";
import { MISBEHAVING_MODULES } from "../sandbox/wasm/misbehaving.js";
import { launchChromium, servePage } from "../support/browser.js";
import { root } from "../support/cli.js";
import { mod } from "../support/mods.js";
import { replay } from "./replay.js";

declare const app: typeof import("modyard") & { replay: typeof replay };

let browser: Browser;
let page: Page;
let site: Awaited<ReturnType<typeof servePage>>;
let workers = 0;
const errors: string[] = [];

beforeAll(async () => {
  const script = `export { createHost } from "modyard"; export { record, replay } from "./test/browser/replay.ts";`;
  site = await servePage(script, {
    "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:",
  });
  browser = await launchChromium();
  page = await (await browser.newContext({ timezoneId: "Asia/Kolkata", locale: "tr-TR" })).newPage();
  page.on("worker", () => workers++).on("pageerror", (error) => errors.push(error.message));
  await page.goto(site.url);
});

afterAll(async () => {
  await browser.close();
  site.close();
  expect(errors).toEqual([]);
});

/** A Buffer would not reach the page as bytes. */
const examplesIn = async (name: string) =>
  structuredClone(await buildMods(path.join(root, "examples", name, "mods")));

test("the same mods, seed and inputs give the same state and fuel as on Node after 10,000 ticks", async () => {
  const examples = await examplesIn("mine");
  const worldly = mod(
    "worldly",
    `setInterval(() => console.log(String(new Date()), Math.sin(Math.random() * 1e9), "I".toLocaleLowerCase()), 9000);`,
  );
  const mods = [...examples, worldly];
  const [inNode, inChromium, otherSeed] = await Promise.all([
    replay(mods, 10_000, 1),
    page.evaluate((given) => app.replay(given, 10_000, 1), mods),
    replay(mods, 10_000, 2),
  ]);
  expect(inChromium).toEqual(inNode);
  expect(inNode.killed).toBeGreaterThan(50);
  expect(inNode.states.filter(({ state }) => state !== "running").map(({ id }) => id)).toEqual(["runaway"]);
  expect(otherSeed.hash).not.toBe(inNode.hash);
  expect(workers).toBeGreaterThan(0);
}, 180_000);

test("every misbehaving mod is stopped with the same fault as on Node", async () => {
  const mods = MISBEHAVING.map(([, body]) =>
    mod("bad", misbehavingScript(body), { permissions: ["storage"] }),
  );
  const outcomes = await page.evaluate(async (sources) => {
    const results = [];
    for (const source of sources) {
      const host = await app.createHost({ limits: { memoryMiB: 16 } });
      for (const name of ["log", "fault"] as const) host.watch(name, () => {});
      await host.load([source], { grant: "all" });
      for (let tick = 0; tick < 16; tick++) host.tick(50);
      results.push([host.mods()[0].state, host.mods()[0].fault?.code]);
      await host.close();
    }
    return results;
  }, mods);
  expect(outcomes).toEqual(MISBEHAVING.map(([, , code]) => ["stopped", expect.stringMatching(code)]));
}, 180_000);

test("so is every misbehaving module", async () => {
  const mods = MISBEHAVING_MODULES.map(({ files }) => mod("bad", files(), { permissions: ["storage"] }));
  const outcomes = await page.evaluate(async (sources) => {
    const results = [];
    for (const source of sources) {
      const host = await app.createHost();
      for (const name of ["fault", "warning"] as const) host.watch(name, () => {});
      await host.load([source], { grant: "all" });
      for (let tick = 0; tick < 9; tick++) await host.idle().then(() => host.tick(50));
      const [{ state, fault }] = host.mods();
      results.push([state, `${fault?.code} ${fault?.message}`]);
      await host.close();
    }
    return results;
  }, mods);
  expect(outcomes).toEqual(MISBEHAVING_MODULES.map(({ fault }) => ["stopped", expect.stringMatching(fault)]));
}, 180_000);

test("every example mod replays on Node what it did in 2,000 ticks here", async () => {
  const folders = ["mine", "playground"].map(examplesIn);
  const job = mod(
    "with-job",
    {
      "main.js":
        'import { jobs } from "modyard/mod"; setInterval(async () => console.log((await jobs.run("./job.js", "roll", 3)).join()), 9000);',
      "job.js": "export const roll = (count) => Float32Array.from({ length: count }, Math.random);",
    },
    { permissions: ["jobs"] },
  );
  const mods = [...(await Promise.all(folders)).flat(), job];
  const recorded = await page.evaluate((given) => app.record(given, 2000), mods);
  expect(recorded.map(({ id }) => id)).toEqual(expect.arrayContaining(["swarm", "runaway", "with-job"]));
  for (const { file, logs, ...status } of recorded) {
    const replayed = await replayMod(Buffer.from(file, "base64"));
    expect(replayed, status.id).toMatchObject({ mods: [status], diverged: false, complete: true });
    expect(replayed.logs.map(({ text }) => text)).toEqual(logs);
  }
}, 180_000);

test("100 mods run at once, and those that the browser has no room for are told so", async () => {
  const mods = Array.from({ length: 140 }, (_, i) => mod(`m${1000 + i}`, "let n = 1;"));
  const codes = await page.evaluate(async (sources) => {
    const host = await app.createHost();
    host.watch("fault", () => {});
    const states = await host.load(sources);
    await host.close();
    return states.map(({ state, fault }) => fault?.code ?? state);
  }, mods);
  expect(codes.slice(0, 100)).toEqual(Array(100).fill("running"));
  expect(["running", "too-many-instances"]).toEqual(expect.arrayContaining([...new Set(codes)]));
}, 180_000);
