import { expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { managed } from "./managed.js";

const files = { "main.js": "", "art/Icon.SVG": "<svg/>", "big.png": new Uint8Array(40_000) };

test("a mod's icon is listed, whoever loaded the mod and however its path is spelt", async () => {
  const { manager, load } = await managed();
  await load(mod("fixed", files, { Icon: "./art/icon.svg" }));
  await manager.load([mod("off", files, { icon: "art/Icon.SVG" })], { disabled: ["off"] });
  const url = `data:image/svg+xml;base64,${btoa("<svg/>")}`;
  expect(manager.list().map(({ icon }) => icon)).toEqual([url, url]);
});

test.for([
  ["https://example.com/a.png", /not a file/],
  [{ 16: "a.png" }, /not a file/],
  [null, /not a file/],
  ["main.js", /not a PNG/],
  ["big.png", /iconBytes/],
])("with the icon %j the mod runs, and is warned", async ([icon, why]) => {
  const { manager } = await managed();
  await manager.load([mod("a", files, { icon })], { grant: "all" });
  const [listed] = manager.list();
  expect(listed).toMatchObject({
    state: "running",
    warnings: [{ message: expect.stringMatching(why), line: 5 }],
  });
  expect(listed.icon).toBeUndefined();
});
