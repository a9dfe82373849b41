import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, modyard } from "../support/cli.js";
import { modFiles } from "./mods.js";

test("check warns of a mod's own message that renames the game's, and lets others translate it", () => {
  const locale = (id: string, language: string, messages: object) =>
    modFiles(
      id,
      { [`locale/${language}.json`]: JSON.stringify(messages) },
      { permissions: ["content"] },
      `mods/${id}/`,
    );
  const folder = folderWith({
    "game.js": `import { addContent } from "modyard";
      export default { setup: (host) => addContent(host, { messages: { en: { title: "Arena" } } }) };`,
    ...locale("shop", "en", { title: "Shop", buy: "Buy" }),
    ...locale("pirate", "en", { title: "Arrrena" }),
    ...locale("spanish", "es", { title: "La arena", "shop:title": "Tienda", "shop:buy": "Comprar" }),
  });
  const checked = modyard(
    "check",
    path.join(folder, "mods"),
    "--game",
    path.join(folder, "game.js"),
    "--json",
  );
  expect(checked.json().diagnostics).toMatchObject([
    {
      mod: "shop",
      severity: "warning",
      message: expect.stringContaining('Write "shop:title" for yours alone'),
    },
  ]);
});
