import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { createRuleSimulator, deepRockGalactic } from "modyard";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../bench/random.js";
import { Generator } from "../features/rules/generate.js";
import { m } from "../features/rules/play.js";
import { launchChromium, POSIX_LANGUAGE, servePage } from "../support/browser.js";
import { folderWith, modyard, root } from "../support/cli.js";

const browser = await launchChromium();
afterAll(() => browser.close());

test("a simulation on Web Workers gives what Node gives", async () => {
  const source = JSON.stringify(new Generator(seededRandom(2)).file(500, 3).json);
  const options = { runs: 300, seconds: 30, seed: 9 };
  const server = await servePage('export { createRuleSimulator, deepRockGalactic } from "modyard";');
  onTestFinished(server.close);
  const page = await browser.newPage();
  await page.goto(server.url);
  const inBrowser = await page.evaluate(
    async ([text, given]) => {
      const simulator = await window.app.createRuleSimulator(window.app.deepRockGalactic, {
        workers: { count: 2 },
      });
      return JSON.stringify(await simulator.simulate(text, given));
    },
    [source, options] as const,
  );
  expect(page.workers().length).toBe(2);
  const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
  expect(inBrowser).toBe(JSON.stringify(await simulator.simulate(source, options)));
});

test("the report needs nothing else, draws its plots, and shows a file's text as text", async () => {
  const markup = '</script><img src=x onerror="document.title=1"><!--';
  const rules = {
    Enemies: {
      [markup]: { Scale: m("Random"), Materials: m("RandomChoice", { Choices: [markup, "b"] }) },
      Plain: { Scale: m("ByTime") },
    },
    Messages: [{ Send: true, Message: markup }],
  };
  const folder = folderWith({ "a&b.json": JSON.stringify(rules) });
  const report = path.join(folder, "report.html");
  expect(
    modyard("rules", "simulate", path.join(folder, "a&b.json"), "--runs", "8", "--html", report).status,
  ).toBe(0);

  const page = await browser.newPage();
  const trouble: string[] = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  await page.addInitScript(POSIX_LANGUAGE);
  await page.goto(pathToFileURL(report).href);
  await expect.poll(() => page.locator(".chart canvas").count()).toBe(3);
  expect(await page.locator("section:has(#events)").textContent()).toContain(markup);
  expect([await page.title(), await page.locator("img").count(), trouble]).toEqual([
    "a&b.json: simulated missions",
    0,
    [],
  ]);
  await page.evaluate(readFileSync(path.join(root, "node_modules/axe-core/axe.min.js"), "utf8"));
  expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual(
    [],
  );
  await page.getByLabel("Filter by name").fill("plain");
  expect(await page.locator("figure:visible").count()).toBe(1);
});

test("a game with its own vocabulary carries none of Deep Rock Galactic's", async () => {
  const bundle = async (names: string) => {
    const stdin = { contents: `export { ${names} } from "modyard";`, resolveDir: root };
    return (await build({ stdin, tsconfigRaw: {}, bundle: true, minify: true, write: false, format: "esm" }))
      .outputFiles[0].text;
  };
  const marks = /SandblastedCorridors|OBJ_DD_|JellyBreeder/g;
  expect((await bundle("createHost, addRules")).match(marks)).toBeNull();
  expect(new Set((await bundle("deepRockGalactic")).match(marks)).size).toBe(3);
});
