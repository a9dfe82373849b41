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
  modRow,
  panel,
  visit,
} from "./playground-page.js";

test(
  "a player saves, plays on and loads, and has the chest and the settings back",
  { timeout: 180_000 },
  async () => {
    const { url, http } = await serveSite(await buildSite("solo"), 0, "127.0.0.1");
    const browser = await launchChromium();
    onTestFinished(() => (http.close().closeAllConnections(), browser.close()));
    const page = await visit(browser, url);
    const [pack, chest] = [panel(page, "Pack"), panel(page, "Chest")];
    async function use(action, done) {
      await button(page, "Saves").click();
      await button(page, action).click();
      await page.getByText(done).waitFor();
      await expectAccessible(page);
      await button(page.getByRole("dialog", { name: "Saves" }), "Done").click();
    }
    await holdChestOpen(page);
    await button(modRow(page, "Veterans"), /^Veterans/).click();
    const health = modRow(page, "Veterans").getByRole("spinbutton");
    const state = async () => [await itemsIn(pack), await itemsIn(chest), await health.inputValue()];
    const before = await state();
    await use("Save in slot 2", "Saved in slot 2.");

    await drag(button(chest, "Pickaxe"), pack, [3, 3], { rotate: true });
    await eventually(() => itemsIn(pack)).toContain("Pickaxe");
    await health.fill("217");
    await health.press("Tab");
    expect(await state()).not.toEqual(before);
    await use("Load slot 2", "Loaded slot 2.");
    await eventually(state).toEqual(before);
  },
);
