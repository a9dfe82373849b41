import { strToU8, zipSync } from "fflate";
import { replayMod } from "modyard/testing";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { buildSite } from "../../examples/playground/node/build-site.js";
import { readExampleMods } from "../../examples/playground/node/example-mods.js";
import { serveSite } from "../../examples/playground/node/serve-site.js";
import { launchChromium, POSIX_LANGUAGE } from "../support/browser.js";
import {
  button,
  cellsOf,
  chatLine,
  drag,
  eventually,
  expectAccessible,
  holdChestOpen,
  itemsIn,
  modRow,
  panel,
  PHONE,
  say,
  type,
  visit,
} from "./playground-page.js";

const SUB_PATH = "games/the-mine/";
vi.setConfig({ testTimeout: 180_000 });
let browser: Browser;
let url: string;

beforeAll(async () => {
  const site = [...(await buildSite("solo"))].map(([name, bytes]) => [SUB_PATH + name, bytes] as const);
  const served = await serveSite(new Map(site), 0, "127.0.0.1");
  url = served.url + SUB_PATH;
  browser = await launchChromium();
  return () => served.http.close().closeAllConnections();
});
afterAll(() => browser.close());

/** Reloads once IndexedDB has a record that matches. */
async function reloadWhenSaved(page: Page, record: RegExp) {
  const readAll = () =>
    new Promise((resolve) => {
      const opening = indexedDB.open("modyard-playground");
      opening.onsuccess = () => {
        const reading = opening.result.transaction("records").objectStore("records").getAll();
        reading.onsuccess = () => resolve(JSON.stringify(reading.result));
        opening.result.close();
      };
    });
  await eventually(() => page.evaluate(readAll)).toMatch(record);
  await page.reload();
}

const consoleLine = (page: Page, text: string | RegExp) => page.locator("#console").getByText(text).first();
const editorStatus = (page: Page) => page.locator("#editor-status").textContent();
const faultyLine = (page: Page) => page.locator(".cm-line:has(.cm-lintRange-error)").allTextContents();

test("a player holds the chest open, then drags, rotates and tidies items", async () => {
  const page = await visit(browser, url);
  const [pack, chest] = [panel(page, "Pack"), panel(page, "Chest")];
  await holdChestOpen(page);
  expect(await cellsOf(chest, "Pickaxe")).toEqual([5, 0, 1, 3]);

  await drag(button(chest, "Pickaxe"), pack, [3, 3], { rotate: true });
  await eventually(() => cellsOf(pack, "Pickaxe")).toEqual([3, 3, 3, 1]);
  await drag(button(chest, "Bandage ×4"), pack, [5, 0]);
  await eventually(() => itemsIn(pack)).toEqual(["Bandage", "Bandage ×4", "Drill", "Pickaxe"]);
  expect(await itemsIn(chest)).toEqual(["Crystal ×2", "Drill", "Satchel"]);

  await button(pack, "Tidy").click();
  await eventually(() => itemsIn(pack)).toEqual(["Bandage ×5", "Drill", "Pickaxe"]);
  await expectAccessible(page);
});

test("a rebound key and a changed setting are there after a reload, and a second tab is told why it waits", async () => {
  const page = await visit(browser, url);
  await button(modRow(page, "Veterans"), /^Veterans/).click();
  const health = modRow(page, "Veterans").getByRole("spinbutton");
  await health.fill("217");
  await health.press("Tab");

  await button(page, "Controls").click();
  await button(page, "Show or hide the pack: I. Change").click();
  await page.keyboard.press("b");
  await button(page, "Show or hide the pack: B. Change").waitFor();
  await expectAccessible(page);
  await reloadWhenSaved(page, /KeyB/);

  await panel(page, "Pack").waitFor();
  await page.keyboard.press("b");
  await panel(page, "Pack").waitFor({ state: "hidden" });
  await button(modRow(page, "Veterans"), /^Veterans/).click();
  expect(await health.inputValue()).toBe("217");

  const second = await page.context().newPage();
  await second.goto(url);
  await second.getByText("The mine is open in another tab").waitFor();
  await page.close();
  await button(second, "Try again").click();
  await panel(second, "Pack").waitFor();
});

test("a zip is installed with one permission declined, and its markup stays text", async () => {
  const page = await visit(browser, url);
  const name = "<img src=x onerror=alert(1)>";
  const manifest = { id: "nosy", version: "1.0.0", api: 1, name, permissions: ["chat", "storage"] };
  const script = `import { chat, storage } from "modyard/mod";
    console.log("${name}");
    try { storage.set("a", 1); chat.send("It has storage."); } catch ({ code }) { chat.send("Storage: " + code); }`;
  const zip = zipSync({ "mod.json": strToU8(JSON.stringify(manifest)), "main.js": strToU8(script) });
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "nosy.zip", mimeType: "application/zip", buffer: Buffer.from(zip) });

  const review = page.getByRole("dialog", { name: `Install ${name}?` });
  await review.getByRole("checkbox", { name: /storage/ }).uncheck();
  await button(review, "Install").click();
  await chatLine(page, "Storage: not-permitted").waitFor();
  await consoleLine(page, name).waitFor();

  await page.getByLabel("Mod to edit").selectOption({ label: name });
  await page.getByLabel("Code of main.js").getByText("It has storage.").waitFor();
  await type(page, "main.js", script.replace("Storage: ", "After an edit: "));
  await chatLine(page, "After an edit: not-permitted").waitFor();
  expect(await page.locator("img[src=x]").count()).toBe(0);
});

test("an edited script takes effect and is kept; a broken one shows at its line, and the last good one runs on", async () => {
  const page = await visit(browser, url);
  const script = (label: string) =>
    `import { hud } from "modyard/mod";\nhud.setPrompt({ label: "${label}", position: [15, 12] });\n`;
  const sign = (name: string) => page.getByRole("group", { name });
  await sign("Hello from my mod!").waitFor();
  await type(page, "main.js", script("Edited"));
  await sign("Edited").waitFor();
  expect(await sign("Hello from my mod!").count()).toBe(0);

  for (const mistake of ["const = 1;", "hud.nothing();"]) {
    await type(page, "main.js", `${script("Broken")}${mistake}\n`);
    await eventually(() => faultyLine(page)).toEqual([mistake]);
    expect(await editorStatus(page)).toMatch(/^main\.js:3: .*The last good version runs on/);
    await sign("Edited").waitFor();
  }

  await reloadWhenSaved(page, /"UEsDB/);
  await page.getByLabel("Code of main.js").getByText("Edited").waitFor();
  await button(page, "Revert").click();
  await sign("Hello from my mod!").waitFor();
  await page.getByLabel("Code of main.js").getByText("Hello from my mod!").waitFor();
});

test("an edited rule file steers the waves and the plot; a mistake in it shows at its line", async () => {
  const page = await visit(browser, url);
  await button(page, "Edit rules").click();
  await type(page, "rules.json", `{\n"BugSpeed": 2,\n"BugDamage": { "Mutate": "Ad" }\n}`);
  await eventually(() => faultyLine(page)).toEqual([`"BugDamage": { "Mutate": "Ad" }`]);

  const wave = { Name: "Rush", Enabled: true, Interval: 1, Difficulty: 2, Enemies: ["crawler"] };
  await type(page, "rules.json", JSON.stringify({ BugSpeed: 3.5, Waves: [wave] }));
  await eventually(() => page.locator("#legend li").allTextContents()).toEqual(["BugSpeed 3.50"]);
  await consoleLine(page, "sends Rush, of size 2").waitFor();
  expect([await faultyLine(page), await page.locator("#plot canvas").count()]).toEqual([[], 1]);
});

test("the runaway mod is stopped at its loop, and the game plays on", async () => {
  const page = await visit(browser, url);
  await modRow(page, "Runaway").getByText("Off", { exact: true }).waitFor();
  await button(page, "Run the loop").click();
  await modRow(page, "Runaway").getByText("Stopped", { exact: true }).waitFor();
  await page.getByText("It ran out of fuel at main.js:7 and was stopped.").waitFor();
  await eventually(() => faultyLine(page)).toEqual([expect.stringContaining("For ever")]);
  // All but the runaway, and the mutator, which starts switched off.
  const mods = (await readExampleMods()).length;
  await page.getByText(`${mods - 2} of ${mods} running`).waitFor();

  // A hold is timed by the host's ticks.
  await holdChestOpen(page);
  await say(page, "/luck");
  await chatLine(page, /\d+ lucky strikes so far/).waitFor();
  await expectAccessible(page);
});

test("a mod is recorded until it fails, and the file that is downloaded replays to the same fault", async () => {
  const page = await visit(browser, url);
  const row = modRow(page, "Runaway");
  await button(page, "Run the loop").click();
  await row.getByText("Stopped", { exact: true }).waitFor();
  await row.getByRole("button", { expanded: false }).click();
  await button(row, "Record").click();
  await row.getByText("Running", { exact: true }).waitFor();
  await row.getByText("Stopped", { exact: true }).waitFor();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(row, "Download recording").click(),
  ]);
  expect(await replayMod(await download.path())).toMatchObject({
    mods: [{ id: "runaway", state: "stopped", fault: { code: "out-of-fuel", file: "main.js", line: 7 } }],
    diverged: false,
  });
});

test("it starts in a browser whose language is not a language tag", async () => {
  const page = await visit(browser, url);
  await page.addInitScript(POSIX_LANGUAGE);
  await page.reload();
  await eventually(() => itemsIn(panel(page, "Pack"))).toEqual(["Bandage", "Drill"]);
});

test("on a phone, a finger holds the chest open, loots it and digs, and nothing is wider than the screen", async () => {
  const page = await visit(browser, url, PHONE);
  const prompt = (await page.getByRole("group", { name: "Supply chest" }).getByRole("button").boundingBox())!;
  const touch = await page.context().newCDPSession(page);
  const touchPoints = [{ x: prompt.x + 20, y: prompt.y + 10 }];
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
  await panel(page, "Chest").waitFor();
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await button(panel(page, "Chest"), "Satchel").tap();
  await button(page, "To Pack").tap();
  await eventually(() => itemsIn(panel(page, "Pack"))).toContain("Satchel");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
  await expectAccessible(page);

  await button(page, "Swing").tap();
  await eventually(async () => {
    await page.locator("#cave").tap({ position: { x: 40, y: 420 } });
    return String(await itemsIn(panel(page, "Pack")));
  }).toMatch(/Coal|Gold|Crystal/);
});
