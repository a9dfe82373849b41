import { expect, onTestFinished, test } from "vitest";
import { buildSite } from "../../examples/playground/node/build-site.js";
import { serveSite } from "../../examples/playground/node/serve-site.js";
import { launchChromium } from "../support/browser.js";
import {
  button,
  drag,
  eventually,
  expectAccessible,
  holdChestOpen,
  itemsIn,
  panel,
  visit,
} from "./playground-page.js";

test("the workbench crafts and tracks, by mouse and by keyboard", { timeout: 180_000 }, async () => {
  const { url, http } = await serveSite(await buildSite("solo"), 0, "127.0.0.1");
  const browser = await launchChromium();
  onTestFinished(() => (http.close().closeAllConnections(), browser.close()));
  const page = await visit(browser, url);
  const [pack, bench] = [panel(page, "Pack"), page.getByRole("dialog", { name: "Workbench" })];
  const bandages = async () => (await itemsIn(pack)).filter((name) => name.startsWith("Bandage"));
  await holdChestOpen(page);
  await drag(button(panel(page, "Chest"), /^Crystal/), pack, [5, 0]);
  await button(page, "Close Chest").click();

  // Rather than dig for coal, the player edits a mod to hand some out.
  await page.getByLabel("Mod to edit").selectOption("workbench");
  await page.getByLabel("Code of main.tsx").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(
    'inventory.list("@/pack:").then((ids) => ids.map((id) => inventory.add(id, "coal", 3)));',
  );
  await button(pack, /^Coal/).waitFor();
  await page.locator("#game-title").click();

  await page.keyboard.press("c");
  await bench.getByLabel("Track").last().check();
  const coal = page.getByRole("group", { name: "Drill" }).getByRole("meter", { name: "Coal" });
  await eventually(() => coal.getAttribute("aria-valuenow")).toBe("3");
  expect(await button(bench, "Craft").last().isDisabled()).toBe(true);
  await button(bench, "Craft").first().click();
  await eventually(bandages).toEqual(["Bandage ×2"]);
  await expectAccessible(page);
  await button(bench, "Close Workbench").click();
  await bench.waitFor({ state: "detached" });

  await page.keyboard.press("c");
  await bench.waitFor();
  for (const key of ["ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
  await eventually(bandages).toEqual(["Bandage ×3"]);
  await eventually(() => coal.getAttribute("aria-valuenow")).toBe("1");
  for (const key of ["ArrowDown", "Space", "Escape"]) await page.keyboard.press(key);
  await eventually(async () => (await coal.count()) + (await bench.count())).toBe(0);
});
