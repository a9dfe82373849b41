import { readFileSync } from "node:fs";
import path from "node:path";
import { createGrids } from "modyard";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../bench/random.js";
import { cutUp, sizesOf } from "../kernel/wasm-core/pack-oracle.js";
import { launchChromium, NO_BLOBS, servePage } from "../support/browser.js";
import { root } from "../support/cli.js";

const items = sizesOf(cutUp(200, 200, 70, seededRandom(6)));
const options = { rotate: true, seed: 3, iterations: 2000 };

const SCRIPT = `
  import { createGrids } from "modyard";
  export async function play(workers) {
    const grids = await createGrids({ workers });
    const pack = (options) => grids.pack(grids.create(200, 200), ${JSON.stringify(items)}, options);
    const packed = await pack(${JSON.stringify(options)});
    const cancelled = await pack({ timeMs: Infinity, signal: AbortSignal.timeout(50) }).catch((error) => error.name);
    const batch = await grids.fitBatch([{ grid: grids.create(3, 1), items: [[1, 2]], rotate: true }]);
    const unfinished = pack({ timeMs: Infinity }).catch((error) => error.code);
    await grids.close();
    return { packed, cancelled, batch, closed: await unfinished };
  }`;

const workerScript = readFileSync(path.join(root, "dist/worker.js"), "utf8");

const grids = await createGrids();
const expected = {
  packed: await grids.pack(grids.create(200, 200), items, options),
  cancelled: "TimeoutError",
  batch: [[{ x: 0, y: 0, rotated: true }]],
  closed: "closed",
};
const browser = await launchChromium();
const [open, strict] = [await servePage(SCRIPT), await servePage(SCRIPT, NO_BLOBS)];
afterAll(() => Promise.all([browser.close(), open.close(), strict.close(), grids.close()]));

async function play(url: string, workers = {}, hosted = workerScript) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const started: string[] = [];
  const warnings: string[] = [];
  page.on("worker", (worker) => started.push(worker.url()));
  page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));
  await page.route("**/worker.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: hosted }),
  );
  await page.goto(url);
  expect(await page.evaluate(`app.play(${JSON.stringify(workers)})`)).toEqual(expected);
  return { page, started, warnings };
}

test("Web Workers give Node's answers, are replaced after a cancel, and end on close", async () => {
  const { page, started, warnings } = await play(open.url);
  expect([started, warnings]).toEqual([Array(2).fill(expect.stringMatching(/^blob:/)), []]);
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
});

test("a page that forbids blob: workers runs the jobs itself, and is told what to do", async () => {
  const { warnings } = await play(strict.url);
  expect(warnings).toEqual([expect.stringContaining("workers.url")]);
});

test("such a page can serve the worker's script", async () => {
  const { started, warnings } = await play(strict.url, { url: "/worker.js" });
  expect([started, warnings]).toEqual([Array(2).fill(`${strict.url}worker.js`), []]);
});

test.each([
  ["is out of date", workerScript.replace(/[\da-f]{64}/g, "0".repeat(64)), /another version/],
  ["is a page", "<!doctype html>", /SyntaxError/],
])("a served script that %s is not used", async (_, script, message) => {
  const { warnings } = await play(strict.url, { url: "/worker.js" }, script);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});
