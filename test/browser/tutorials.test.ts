/** Follows both tutorials to the screen, with the files as their pages give them. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { build, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { buildSite } from "../../examples/playground/node/build-site.js";
import { serveSite } from "../../examples/playground/node/serve-site.js";
import { namedBlocks } from "../package/blocks.js";
import { succeed, writeFiles } from "../package/install.js";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/cli.js";
import { button, eventually, type, visit } from "./playground-page.js";

const filesOf = (page) => Object.fromEntries(namedBlocks(page).map(({ name, text }) => [name, text]));
const desk = mkdtempSync(path.join(tmpdir(), "modyard-tutorials-"));
let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(async () => {
  await browser?.close();
  rmSync(desk, { recursive: true });
});

test("the modder's mod triples ore in the terminal, and its zip draws in the playground", async () => {
  writeFiles(desk, filesOf("docs/modders/tutorial.md"));
  const folder = path.join(desk, "lucky-charm");
  const game = ["--game", path.join(root, "examples/mine/game.ts")];
  const modyard = (...args) =>
    succeed(folder, process.execPath, path.join(root, "dist/cli.js"), ...args, ...game);
  expect(await modyard("run", ".", "--ticks", "600")).toMatch(/Lucky! [369] \w+/);
  await modyard("bundle");

  const { http, url } = await serveSite(await buildSite("solo"), 0, "127.0.0.1");
  onTestFinished(() => void http.close());
  const page = await visit(browser, url);
  await page.locator("modyard-mods input[type=file]").setInputFiles(`${folder}/lucky-charm-1.0.0.zip`);
  await button(page.getByRole("dialog"), "Install").click();
  await page.locator("modyard-hud").getByText("You feel lucky. Dig!").waitFor();
  await page.locator("modyard-bars").getByText("Luck").waitFor();

  await page.getByLabel("Mod to edit").selectOption("lucky-charm");
  await type(page, "main.ts", "setInterval(() => {\n  while (true) {}\n}, 1000);");
  await eventually(() => page.locator("#editor-status").textContent()).toMatch(/main\.ts:2.*fuel/);
}, 120_000);

test("the game's mod pays a combo and draws it", async () => {
  const [tutorial, folder] = ["docs/games/tutorial.md", path.join(desk, "quarry")];
  const [, html] = /<!-- index\.html -->\n([^]*?)```/.exec(readFileSync(path.join(root, tutorial), "utf8"))!;
  writeFiles(folder, { ...filesOf(tutorial), "index.html": html, "public/favicon.ico": "" });
  mkdirSync(path.join(folder, "node_modules"));
  symlinkSync(root, path.join(folder, "node_modules/modyard"), "junction");
  vi.stubEnv("NODE_ENV", "production"); // As under `vite build`.
  await build({ root: folder, logLevel: "error" });
  const server = await preview({ root: folder, preview: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());

  const page = await visit(browser, server.resolvedUrls!.local[0], { viewport: { width: 800, height: 360 } });
  await page.waitForFunction(`document.querySelector("#rock").onclick !== null`);
  await button(page, "Rock").click({ clickCount: 5 });
  await eventually(() => page.locator("#score").textContent()).toBe("14 gold");
  await page.getByText("Combo! Ten gold.").waitFor();
  await page.locator("modyard-bars").getByText("Combo").waitFor();
}, 120_000);
