import axe from "axe-core";
import type { Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 390, height: 760 };

/** Neither `unsafe-eval` nor `unsafe-inline`. Whatever it blocks is a console error, which fails the test. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; worker-src blob:";

export const eventually = (read: () => unknown) => expect.poll(read, { timeout: 10_000, interval: 25 });

export async function middleOf(locator: Locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** One browser for the file, showing test/ui/stage.ts. A test fails if the page logs an error or fetches anything. */
export function usePage() {
  let browser, site, touchScreen;
  const problems: string[] = [];
  const stage = {
    page: undefined as Page,

    async start(tags: string, { mods = [], bundle = undefined, viewport = DESKTOP } = {}) {
      await stage.page.setViewportSize(viewport);
      await stage.page.mouse.move(0, 0);
      await stage.page.evaluate((args) => app.start(...args), [tags, mods, bundle]);
    },

    /** Runs a function in the page, with the game and `value`. What it changed is drawn by the time it returns. */
    run: (script, value?) => stage.page.evaluate(`app.run(${script}, ${JSON.stringify(value)})`),
    heard: () => stage.run(({ heard }) => heard),
    button: (name: string | RegExp) => stage.page.getByRole("button", { name, exact: true }),
    alerts: async () => (await stage.page.getByRole("alert").allInnerTexts()).join("").trim(),
    isFocused: (locator: Locator) => locator.evaluate((element) => element.matches(":focus")),

    async keys(...keys: string[]) {
      for (const key of keys) await stage.page.keyboard.press(key);
    },

    /** Real touches, with the fingers that are down afterwards. */
    touch: (type: "Start" | "Move" | "End", ...fingers: { x: number; y: number }[]) =>
      touchScreen.send("Input.dispatchTouchEvent", {
        type: `touch${type}`,
        touchPoints: fingers.map((point, id) => ({ ...point, id })),
      }),

    async expectAccessible() {
      const { violations } = await stage.page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
      ).toEqual([]);
      expect(
        await stage.page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
      ).toBeLessThanOrEqual(0);
    },
  };

  beforeAll(async () => {
    [browser, site] = await Promise.all([
      launchChromium(),
      servePage('export * from "./test/ui/stage.ts";', { "content-security-policy": POLICY }),
    ]);
    const page = (stage.page = await browser.newPage({
      hasTouch: true,
      reducedMotion: "reduce",
      locale: "en-US",
    }));
    page.setDefaultTimeout(10_000);
    page.on("pageerror", (error) => problems.push(String(error.stack)));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.goto(site.url);
    page.on(
      "request",
      (request) =>
        /^(blob|data):|\/(app.js|favicon.ico)$/.test(request.url()) || problems.push(request.url()),
    );
    await page.evaluate(axe.source);
    touchScreen = await page.context().newCDPSession(page);
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });
  return stage;
}
