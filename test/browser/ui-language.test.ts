import { expect, test } from "vitest";
import { mod } from "../support/mods.js";
import { eventually, middleOf, usePage } from "../ui/page.js";

const stage = usePage();

const ARABIC = {
  name: "المصابيح",
  "settings.tone.warm": "دافئ",
  "modyard:mods.title": "التعديلات",
  "modyard:mods.summary": "{count, plural, one {تعديل واحد} other {# تعديلات}}",
  "modyard:mods.running": "يعمل",
  "modyard:chat.placeholder": "قل شيئًا…",
};
const LAMPS = mod(
  "lamps",
  {
    "main.js": `import { hud } from "modyard/mod"; hud.setBar({ id: "oil", label: "@lamps:name", value: 0.3 });`,
    "locale/en.json": '{ "name": "Lamps" }',
    "locale/ar.json": JSON.stringify(ARABIC),
  },
  {
    name: "@lamps:name",
    permissions: ["content", "hud"],
    settings: { tone: { type: "choice", choices: ["warm", "cold"], default: "warm" } },
  },
);

test("a player who chooses Arabic gets the UI in it, from right to left, and grids stay as they are", async () => {
  const { page } = stage;
  const tags = `<modyard-language></modyard-language><modyard-mods></modyard-mods><modyard-inventory></modyard-inventory>
    <div id="stage"><modyard-hud></modyard-hud></div>`;
  await stage.start(tags, { mods: [LAMPS] });
  await stage.run(async ({ inventory }) => {
    document.getElementById("stage").style.cssText = "position: relative; height: 200px";
    await inventory.create("box", { grid: [4, 1] });
    inventory.add("box", "gem");
    inventory.open("ann", "box");
  });
  const xOf = async (selector: string) => (await middleOf(page.locator(selector))).x;
  await page.locator("modyard-bars").getByText("Lamps").waitFor();
  expect(await xOf("modyard-bars")).toBeLessThan(400);

  await page.getByLabel("Language").selectOption("ar");
  await page.getByText("تعديل واحد").waitFor();
  await page.locator("modyard-bars").getByText(ARABIC.name).waitFor();
  await eventually(() => xOf("modyard-bars")).toBeGreaterThan(800);
  expect(await xOf(".tile")).toBeLessThan(await xOf(".board"));
  await stage.button(new RegExp(`^${ARABIC.name}`)).click();
  await eventually(() => page.locator("modyard-settings option").allTextContents()).toEqual(["دافئ", "cold"]);
  await stage.expectAccessible();
});
