import { readFileSync } from "node:fs";
import path from "node:path";
import { strToU8, zipSync } from "fflate";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";
import { root } from "../support/cli.js";
import { dropZip } from "../support/drop.js";

declare const game, mods, scene, seen, load, pixel, drawn: (count?: number) => Promise<void>;

const poll = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 30_000 });
const manifest = (id: string) => JSON.stringify({ id, version: "1.0.0", api: 1, permissions: ["content"] });
const picture = (width: number, ...colors: string[]) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width * colors.length}" height="${width}">${colors
    .map((color, i) => `<rect x="${i * width}" width="${width}" height="${width}" fill="${color}"/>`)
    .join("")}</svg>`;
const sound = (name: string) => [
  ...readFileSync(path.join(root, `examples/phaser/mods/core/assets/${name}.wav`)),
];

const diff = /```diff\n([^]*?)```/
  .exec(readFileSync(path.join(root, "docs/games/phaser.md"), "utf8"))![1]
  .split("\n");

const GAME = `
import Phaser from "phaser";
import { addChat, addHud, addInput } from "modyard";
import { createMods } from "modyard/phaser";
const setup = (host) => ({ chat: addChat(host), hud: addHud(host), input: addInput(host) });
const early = { files: { "mod.json": '${manifest("early")}', "assets/a.svg": '${picture(8, "red")}' } };
const mods = await createMods({ name: "test", setup, scenes: ["play"], replaceable: ["hero.png", "hit.wav"], bundled: [early] });
const seen = { keys: [], warnings: [] };
mods.host.watch("warning", ({ message }) => seen.warnings.push(message));
class Play extends Phaser.Scene {
  create() {
    seen.early ??= this.textures.exists("early:a.svg");
    seen.w = this.input.keyboard.addKey("W");
    this.input.keyboard.addCapture("SPACE");
    this.input.keyboard.on("keydown", ({ code }) => seen.keys.push(code));
    window.scene = this;
  }
}
const game = new Phaser.Game({
  type: Phaser.WEBGL, width: 320, height: 240, scale: { mode: Phaser.Scale.FIT, autoCenter: Phaser.Scale.CENTER_BOTH },
  scene: [new Play("play"), new Phaser.Scene({ key: "menu", active: true })], plugins: { global: [mods.plugin] },
});
const drawn = async (count = 3) => { while (count--) await new Promise((done) => game.events.once("postrender", done)); };
const pixel = (x, y) => new Promise((done) => game.renderer.snapshotPixel(x, y, ({ red, green, blue }) => done([red, green, blue].join())));
async function load(files) {
  for (const name in files) if (Array.isArray(files[name])) files[name] = new Uint8Array(files[name]);
  await mods.manager.install({ files: { "mod.json": '${manifest("art")}', ...files } }, { grant: "all" });
  await mods.loaded();
}
Object.assign(window, { seen, drawn, pixel, load });`;

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

test("the manual adds mods to a game in at most 15 lines", () => {
  expect(diff.filter((line) => line.startsWith("+")).length).toBeLessThanOrEqual(15);
});

describe.each(["phaser", "phaser3"])("%s", (phaser) => {
  async function open(source: string) {
    const lines = source.replace('from "phaser"', `from "${phaser}"`).split("\n");
    const [imports, rest] = [true, false].map((is) =>
      lines.filter((line) => line.startsWith("import") === is).join("\n"),
    );
    const site = await servePage(
      `${imports}\n(async () => {${rest}\nObject.assign(window, { game, mods });})();`,
    );
    const page = await browser.newPage({ viewport: { width: 900, height: 640 } });
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.stack!));
    await page.goto(site.url);
    await page.waitForFunction("window.game?.scene.getScenes(true).length > 0");
    return { page, errors, close: () => page.close().then(site.close) };
  }

  test("the manual's game installs a dropped mod, with its patch, picture and hook, and keeps it", async () => {
    const { page, errors, close } = await open(
      diff
        .filter((line) => line[0] !== "-")
        .map((line) => line.slice(1))
        .join("\n"),
    );
    onTestFinished(close);
    const files = {
      "mod.json": manifest("rich"),
      "data/foes.json": '{ "bat": { "points": 21, "picture": "rich:gold.svg" } }',
      "assets/gold.svg": picture(64, "gold"),
      "main.js": 'import { hooks } from "modyard/mod"; hooks.on("scored", (hit) => { hit.points *= 2; });',
    };
    await dropZip(
      page,
      zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))),
    );
    await page.getByRole("button", { name: "Install" }).click();
    await page.getByText("1 of 1 running").waitFor();
    await page.evaluate(() => mods.host.flush());
    await page.reload();
    await page.waitForFunction("window.game?.loop.frame > 2");
    await page.locator("canvas").click({ position: { x: 200, y: 150 } });
    const shown = () =>
      page.evaluate(() => game.scene.scenes[0].children.list.map((one) => one.text ?? one.texture.key));
    await poll(shown).toEqual(["Score: 42", "rich:gold.svg"]);
    expect(errors).toEqual([]);
  });

  describe("in a game", () => {
    let page: Page, errors: string[], close: () => Promise<void>;
    beforeAll(async () => void ({ page, errors, close } = await open(GAME)));
    afterAll(() => close());
    const ticksInThreeFrames = () =>
      page.evaluate(async () => {
        await drawn(2);
        const before = mods.host.ticks;
        await drawn(3);
        return mods.host.ticks - before;
      });

    test("the host ticks once a frame, and pauses with the scene and for the manager", async () => {
      expect(await ticksInThreeFrames()).toBe(3);
      await page.evaluate(() => void scene.scene.pause());
      expect(await ticksInThreeFrames()).toBe(0);
      await page.evaluate(() => void scene.scene.resume());
      await page.getByRole("button", { name: "Mods" }).click();
      expect(await ticksInThreeFrames()).toBe(0);
      await page.getByRole("button", { name: "Close", exact: true }).click();
      await poll(ticksInThreeFrames).toBe(3);
    });

    test("sheets and sounds are cached, change under a sprite on a reload, and go with their mod", async () => {
      expect(await page.evaluate(() => seen.early)).toBe(true);
      const install = (files: object) => page.evaluate((files) => load(files), files);
      const state = () =>
        page.evaluate(async () => [
          await pixel(50, 50),
          seen.sprite.width,
          game.cache.audio.get("art:s.wav")?.duration.toFixed(2),
        ]);
      await install({
        "assets/a.svg": picture(16, "red", "lime"),
        "assets/a.json": '{ "frameWidth": 16 }',
        "assets/s.wav": sound("coin"),
      });
      await page.evaluate(() => {
        scene.anims.create({
          key: "flap",
          frames: scene.anims.generateFrameNumbers("art:a.svg", { start: 1 }),
          repeat: -1,
        });
        seen.sprite = scene.add.sprite(50, 50).play("flap");
        scene.sound.play("art:s.wav");
      });
      expect(await state()).toEqual(["0,255,0", 16, "0.12"]);

      const frame = (x: number) => ({ frame: { x, y: 0, w: 32, h: 32 } });
      const atlas = `\ufeff${JSON.stringify({ frames: { 0: frame(0), 1: frame(32) } })}`;
      await install({
        "assets/a.svg": picture(32, "red", "blue"),
        "assets/a.json": atlas,
        "assets/s.wav": sound("wave"),
      });
      expect(await state()).toEqual(["0,0,255", 32, "0.60"]);

      await page.evaluate(() => mods.manager.enable("art", false).then(mods.loaded));
      expect(await state()).toEqual(["0,0,0", 32, undefined]);
      expect(await page.evaluate(() => game.textures.exists("art:a.svg"))).toBe(false);
      await page.evaluate(() => mods.manager.enable("art", true).then(mods.loaded));
      expect(await state()).toEqual(["0,0,255", 32, "0.60"]);

      await install({ "assets/a.svg": picture(200, "red"), "assets/a.json": '{ "frameWidth": 1 }' });
      expect(await page.evaluate(() => seen.warnings)).toEqual([expect.stringContaining("40000 frames")]);
      expect(errors).toEqual([]);
    });

    test("a mod stands in for the game's own picture and sound until it goes", async () => {
      await page.evaluate(() => {
        const hero = scene.textures.createCanvas("hero", 20, 20);
        hero.context.fillStyle = "red";
        hero.context.fillRect(0, 0, 20, 20);
        hero.refresh();
        scene.add.image(150, 50, "hero");
        game.cache.audio.add("hit", new AudioBuffer({ length: 8_000, sampleRate: 8_000 }));
      });
      const state = () =>
        page.evaluate(async () => [await pixel(157, 57), game.cache.audio.get("hit").duration.toFixed(2)]);
      await page.evaluate((files) => load(files), {
        "assets/@game/hero.png": picture(4, "blue"),
        "assets/@game/hit.wav": sound("coin"),
      });
      expect(await state()).toEqual(["0,0,255", "0.12"]);
      await page.evaluate(() => mods.manager.remove("art").then(mods.loaded));
      expect(await state()).toEqual(["255,0,0", "1.00"]);
    });

    test("the UI covers the canvas, and places a point where the camera draws it", async () => {
      await page.setViewportSize({ width: 700, height: 600 });
      const misfit = async () => {
        const [canvas, ui] = await Promise.all(
          ["canvas", "modyard-ui"].map((tag) => page.locator(tag).boundingBox()),
        );
        return Math.max(...["x", "y", "width", "height"].map((side) => Math.abs(canvas![side] - ui![side])));
      };
      await page.evaluate(() => game.scale.setParentSize(640, 480) && drawn());
      await poll(misfit).toBeLessThan(1);
      const found = await page.evaluate(async () => {
        scene.add.rectangle(520, 430, 4, 4, 0xffff00);
        scene.cameras.main.setViewport(40, 20, 260, 200).setZoom(2).setRotation(0.6).centerOn(500, 410);
        await drawn();
        const { x, y } = mods.ui.project([520, 430]);
        const scale = game.canvas.getBoundingClientRect().width / 320;
        return [
          scale > 1.5,
          await pixel(Math.round(x / scale), Math.round(y / scale)),
          mods.ui.project([0, 0]),
        ];
      });
      expect(found).toEqual([true, "255,255,0", undefined]);
    });

    test("keys typed into the chat stay out of the game, and no key sticks", async () => {
      await page.evaluate(
        () => void mods.world.input.addAction({ name: "up", keys: ["KeyW"], onPress() {} }),
      );
      await page.keyboard.down("w");
      await poll(() => page.evaluate(() => seen.w.isDown)).toBe(true);
      await page.keyboard.press("Enter");
      await page.keyboard.up("w");
      await page.keyboard.type("w a w");
      expect(await page.locator("modyard-chat input").inputValue()).toBe("w a w");
      expect(await page.evaluate(() => drawn().then(() => [seen.w.isDown, [...new Set(seen.keys)]]))).toEqual(
        [false, ["KeyW"]],
      );
      await page.locator("canvas").click({ position: { x: 300, y: 100 } });
      await page.keyboard.press("x");
      await poll(() => page.evaluate(() => seen.keys.at(-1))).toBe("KeyX");
    });

    test("restarting a scene leaves nothing behind, and destroying the game ends it all", async () => {
      const afterRestarts = (count: number) =>
        page.evaluate(async (count) => {
          while (count--) await (scene.scene.restart(), drawn(2));
          const listeners = [
            game.events,
            game.textures,
            game.cache.audio.events,
            game.scale,
            scene.events,
          ].map((emitter) =>
            emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0),
          );
          return [listeners, game.textures.getTextureKeys(), document.querySelectorAll("*").length];
        }, count);
      expect(await afterRestarts(1)).toEqual(await afterRestarts(10));
      expect(await ticksInThreeFrames()).toBe(3);
      await page.evaluate(() => game.destroy(true));
      await poll(() => page.evaluate(() => [mods.ui.isConnected, mods.host.mods().length])).toEqual([
        false,
        0,
      ]);
      expect(errors).toEqual([]);
    });
  });
});
