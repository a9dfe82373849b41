import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { buildSite } from "../../examples/playground/node/build-site.js";
import { serveSite } from "../../examples/playground/node/serve-site.js";
import { launchChromium } from "../support/browser.js";
import {
  button,
  chatLine,
  eventually,
  expectAccessible,
  modRow,
  panel,
  say,
  visit,
} from "./playground-page.js";

vi.setConfig({ testTimeout: 180_000 });
let browser: Browser;
let url: string;

beforeAll(async () => {
  const served = await serveSite(await buildSite("solo"), 0, "127.0.0.1");
  url = served.url;
  browser = await launchChromium();
  return () => served.http.close().closeAllConnections();
});
afterAll(() => browser.close());

const WAYS: Record<string, (page: Page, control: Locator) => Promise<void>> = {
  mouse: (_page, control) => control.click(),
  keyboard: (page, control) => control.focus().then(() => page.keyboard.press("Space")),
};

test.for(Object.keys(WAYS))(
  "by %s, the mutator changes weights, keys and speech, and switching it off restores them",
  async (way) => {
    const page = await visit(browser, url);
    const use = (control: Locator) => WAYS[way](page, control);
    const [row, pack] = [modRow(page, "Light work"), panel(page, "Pack")];
    const weight = async () => Number(/([\d.]+) \/ 40 kg/.exec(await pack.innerText())![1]);
    const press = async (key: string) => {
      await page.evaluate("document.activeElement.blur()");
      await page.keyboard.press(key);
    };
    await pack.waitFor();
    await eventually(() =>
      row.locator("img").evaluate((image: HTMLImageElement) => image.naturalWidth),
    ).toBeGreaterThan(0);
    const before = await weight();

    await use(row.getByRole("switch"));
    await eventually(weight).toBeLessThan(before / 2);
    await press("q");
    await pack.waitFor({ state: "hidden" });
    await press("q");
    await pack.waitFor();
    await say(page, "Anyone?");
    await chatLine(page, "(nearby)").waitFor();
    await use(button(row, /^Light work/));
    await expectAccessible(page);
    await use(button(page, "Controls"));
    await button(page, "Show or hide the pack: Q. Change").waitFor();
    await page.keyboard.press("Escape");

    await use(row.getByRole("switch"));
    await eventually(weight).toBe(before);
    await press("q");
    await say(page, "Everyone!");
    await chatLine(page, /: Everyone!$/).waitFor();
    expect([await pack.isVisible(), await chatLine(page, "(nearby)").count()]).toEqual([true, 1]);
  },
);
