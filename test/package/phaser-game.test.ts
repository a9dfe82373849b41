/** Copies examples/phaser out, installs the packed package in it, and plays it in Chromium. */
import { spawn } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { modFiles } from "../cli/mods.js";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/cli.js";
import { dropZip } from "../support/drop.js";
import { INSTALL, succeed, tarball, writeFiles } from "./install.js";

declare const game, mods;

const MODS = ["core", "pillars", "shop", "spanish", "swarm", "wasps"];
const [VITE, MODYARD] = ["node_modules/vite/bin/vite.js", "node_modules/modyard/dist/cli.js"];
const LOOPBACK = ["--host", "127.0.0.1", "--port", "0"];
const poll = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000 });

let folder: string;
let browser: Browser;

beforeAll(async () => {
  folder = mkdtempSync(path.join(tmpdir(), "modyard é "));
  const filter = (file: string) => !/^(node_modules|dist|package-lock\.json)$/.test(path.basename(file));
  cpSync(path.join(root, "examples/phaser"), folder, { recursive: true, filter });
  cpSync(await tarball(), path.join(folder, "modyard.tgz"));
  await succeed(folder, "npm", ...INSTALL);
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Starts a program for the length of the test, and gives what it has printed so far. */
function start(...args: string[]) {
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, NODE_ENV: undefined } });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return () => stripVTControlCharacters(output);
}

async function found(output: () => string, pattern: RegExp) {
  await poll(output).toMatch(pattern);
  return pattern.exec(output())![0];
}

async function open(url: string) {
  const page = await browser.newPage({ viewport: { width: 960, height: 540 } });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.stack!));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);
  await page.waitForFunction("window.mods && game.scene.isActive('arena')", undefined, { polling: 50 });
  // Without a graphics card, drawing takes nearly all the time. So the game runs unseen, but for `draw`.
  await page.evaluate(() => {
    game.loop.sleep();
    setInterval(() => {
      mods.world.run.ship.health = 100;
      game.headlessStep(performance.now(), 1000 / 30);
    }, 50);
  });
  await page.getByRole("button", { name: "Play" }).click();
  return { page, errors };
}

/** Draws a frame, and counts the pixels that have the swarm's green. */
const draw = (page: Page) =>
  page.evaluate(() => {
    game.step(performance.now(), 1);
    const pen = new OffscreenCanvas(1280, 720).getContext("2d")!;
    pen.drawImage(game.canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, 1280, 720);
    let green = 0;
    for (let i = 0; i < data.length; i += 4) if (data[i + 1] > 200 && data[i] < 160) green++;
    return green;
  });

/** Lets game time pass at once, with a ship that lives through it. */
const skip = (page: Page, seconds: number) =>
  page.evaluate((frames) => {
    while (frames--) {
      mods.world.run.ship.health = 100;
      mods.world.effects.length = 0;
      game.headlessStep(performance.now(), 1000 / 30);
    }
  }, seconds * 30);

async function play(page: Page) {
  const run = () =>
    page.evaluate(() => {
      const { swarm, walls, ...rest } = mods.world.run;
      const near = swarm.x.filter(
        (x, i) => Math.hypot(x - rest.ship.x, swarm.y[i] - rest.ship.y) < 400,
      ).length;
      return { ...rest, walls: walls.filter(Boolean).length, motes: swarm.x.length, near };
    });
  const button = (name: string) => page.getByRole("button", { name, exact: true }).first();
  const damage = () => page.evaluate(() => (mods.world.run.shots.findLast(({ hits }) => hits) ?? {}).damage);

  await poll(async () => (await run()).walls).toBeGreaterThan(0);
  await page.keyboard.down("d");
  await poll(async () => (await run()).ship.x).toBeGreaterThan(805);
  await page.keyboard.up("d");
  expect(await page.evaluate(() => game.textures.get(mods.world.foes.wasp.picture).getFrameNames())).toEqual([
    "0",
    "1",
  ]);
  expect(await page.evaluate(() => game.cache.audio.exists(mods.world.foes.wasp.sound))).toBe(true);

  await skip(page, 9);
  expect((await run()).score).toBeGreaterThan(0);
  await page.evaluate(() => void Object.assign(mods.world.run, { coins: 40, secondsLeft: 0 }));
  await skip(page, 1);
  const { coins } = await run();
  await button("Buy for 10").click();
  await page.getByText("Level 1").waitFor();
  expect(await run()).toMatchObject({ phase: "break", wave: 2, coins: coins - 10 });
  await button("Next wave").click();
  await button("Next wave").waitFor({ state: "hidden" });

  await skip(page, 6);
  const fighting = await run();
  expect(fighting).toMatchObject({ phase: "fight", motes: 5_000 });
  expect(fighting.near).toBeGreaterThan(1_000);
  expect(await draw(page)).toBeGreaterThan(5_000);

  await page.keyboard.press("Escape");
  await button("Save").click();
  await page.getByText(/^Wave 2, .* points$/).waitFor();
  const saved = await run();
  await button("New game").click();
  expect(await run()).toMatchObject({ wave: 1 });
  await page.keyboard.press("Escape");
  await button("Load").click();
  await poll(run).toEqual(saved);
  await button("Resume").click();
  await page.evaluate(
    () =>
      void Object.assign(
        mods.world.run,
        { shots: [], drops: [] },
        { ship: { ...mods.world.run.ship, armed: 0 } },
      ),
  );
  await poll(damage).toBe(1.4);

  await button("Mods").click();
  await page.locator("modyard-language select").selectOption("es");
  await button("Close").click();
  await page.getByText("Oleada 2 de 6").waitFor();
  const states = await page.evaluate(() =>
    mods.manager.list().map(({ id, state, fault }) => [id, state, fault]),
  );
  expect(states).toEqual(MODS.map((id) => [id, "running", undefined]));
}

test(
  "it plays with every mod in Vite's dev server, and takes a modder's saves",
  { timeout: 240_000 },
  async () => {
    const origin = await found(start(VITE, ...LOOPBACK), /http:\/\/127\.0\.0\.1:\d+(?=\/)/);
    writeFiles(folder, modFiles("mine", 'console.log("first");'));
    const terminal = start(MODYARD, "dev", "mine", "--serve", "--allow", origin, "--port", "0");
    const { page, errors } = await open(await found(terminal, /http:\S+modyard-dev=\d+\n/));
    await found(terminal, /\[mine\] first\nLoaded mine/);
    writeFileSync(path.join(folder, "mine/main.js"), "missing();");
    await found(terminal, /main\.js:1:.*missing[^]*still running/);
    rmSync(path.join(folder, "mine"), { recursive: true });
    await poll(() => page.evaluate(() => mods.host.mods().length)).toBe(MODS.length);

    await page.evaluate(() => mods.world.start(mods.player));
    await play(page);
    expect(errors).toEqual([]);
  },
);

test(
  "it passes its own check, plays as a build, and installs a dropped zip",
  { timeout: 240_000 },
  async () => {
    writeFiles(
      folder,
      modFiles("fast", { "data/foes.csv": "id,speed\ndrone,*2" }, { permissions: ["content"] }),
    );
    await Promise.all([
      succeed(folder, "npm", "run", "check"),
      succeed(folder, "npm", "run", "build"),
      succeed(folder, process.execPath, MODYARD, "bundle", "fast", "--out", "fast.zip"),
    ]);
    const { page, errors } = await open(
      await found(start(VITE, "preview", ...LOOPBACK), /http:\/\/127\.0\.0\.1:\d+\//),
    );
    await play(page);

    await dropZip(page, readFileSync(path.join(folder, "fast.zip")));
    await page.getByRole("button", { name: "Install" }).click();
    await poll(() => page.evaluate(() => mods.world.foes.drone.speed)).toBe(250);
    expect(errors).toEqual([]);
  },
);
