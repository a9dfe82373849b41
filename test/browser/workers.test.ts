/** The workers that load mods and run their jobs, under the policies and bundlers that pages have. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium, NO_BLOBS, servePage } from "../support/browser.js";
import { root } from "../support/cli.js";

const files = {
  "mod.json": JSON.stringify({ id: "a", version: "1.0.0", api: 1, permissions: ["jobs"] }),
  "work.js": "export const twice = (n) => 2 * n;",
  "main.ts": `import { jobs } from "modyard/mod";
    let n: number = 0;
    ${"n = (n + 1) as number;\n".repeat(3000)}
    jobs.run("./work.js", "twice", n).then(console.log, (error) => console.log(error.code));`,
};

const SCRIPT = `
  import { addJobs, createHost } from "modyard";
  export async function play({ url, workerUrl }) {
    const host = await createHost({ workers: { url } });
    addJobs(host, { workerUrl });
    const [logs, warnings] = [[], []];
    host.watch("log", ({ text }) => logs.push(text));
    host.watch("warning", ({ message }) => warnings.push(message));
    await host.load([{ files: ${JSON.stringify(files)} }], { grant: "all" });
    for (let i = 0; i < 3; i++) await host.idle().then(() => host.tick(50));
    await host.close();
    return { logs, warnings };
  }`;

const browser = await launchChromium();
afterAll(() => browser.close());

async function play(headers = {}, urls = {}, bundling = {}) {
  const [site, page] = [await servePage(SCRIPT, headers, bundling), await browser.newPage()];
  onTestFinished(async () => (await page.close(), site.close()));
  const started: string[] = [];
  page.on("worker", (worker) =>
    started.push(
      worker
        .url()
        .replace(site.url, "")
        .replace(/^blob:.*/, "blob"),
    ),
  );
  await page.route("**/*worker.js", (route) => {
    const body = readFileSync(path.join(root, "dist", path.basename(route.request().url())));
    return route.fulfill({ contentType: "text/javascript", body });
  });
  await page.goto(site.url);
  const played = await page.evaluate(`app.play(${JSON.stringify(urls)})`);
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
  return { ...(played as object), started };
}

test.each([
  ["as it is", {}],
  ["minified, and lowered to older syntax", { minify: true, target: "es2020" }],
  ["with the names of functions kept", { minify: true, keepNames: true }],
])(
  "a game that is bundled %s loads a large mod on one worker, and runs its job on another",
  async (_, bundling) => {
    expect(await play({}, {}, bundling)).toEqual({ logs: ["6000"], warnings: [], started: ["blob", "blob"] });
  },
);

test("a page that forbids blob: workers can serve both scripts", async () => {
  expect(await play(NO_BLOBS, { url: "/worker.js", workerUrl: "/jobs-worker.js" })).toEqual({
    logs: ["6000"],
    warnings: [],
    started: ["worker.js", "jobs-worker.js"],
  });
});

test("if it serves neither, the mod loads on the game's thread, its job fails, and the game is told what to do", async () => {
  expect(await play(NO_BLOBS)).toMatchObject({
    logs: ["worker-failed"],
    warnings: [expect.stringContaining("workers.url"), expect.stringContaining("workerUrl")],
  });
});
