import { expect, test } from "vitest";
import { contentGame, contentMod } from "./game.js";

const messages = {
  en: { hello: "Hello, {name}", bye: "Bye", bats: "{count, plural, one {# bat} other {# bats}}" },
};

test("a language falls back through its parents to the default, and a mod translates anyone", async () => {
  const { load, host, content, faults } = await contentGame({ messages });
  await load(
    contentMod("wasps", { "locale/de.json": { wasp: { name: "Wespe" } } }),
    contentMod("words", {
      "locale/pt.json": {
        hello: "Olá, {name}",
        bye: "",
        "wasps:wasp.name": "Vespa",
        "modyard:close": "Fechar",
      },
      "Locale/PT_br.JSON": new Uint8Array(
        Buffer.from('\ufeff{ "game:bye": "Tchau", // casual\r\n }', "utf16le"),
      ),
      "locale/ru/game.json": { bats: "{count, plural, one {# мышь} few {# мыши} other {# мышей}}" },
    }),
  );
  const say = (key: string, language: string) =>
    content.text(key, { language, values: { name: "<b>Red", count: 3 } });
  expect(faults).toEqual([]);
  expect(["hello", "bye", "bats", "wasps:wasp.name", "nothing"].map((key) => say(key, "pt-BR"))).toEqual([
    "Olá, <b>Red",
    "Tchau",
    "3 bats",
    "Vespa",
    "nothing",
  ]);
  expect([
    say("bye", "pt"),
    say("bats", "ru"),
    say("wasps:wasp.name", "fr"),
    say("modyard:close", "fr"),
  ]).toEqual(["Bye", "3 мыши", "Wespe", "modyard:close"]);
  expect([content.text("hello"), content.text('@game:hello{"name":"@game:bye"}')]).toEqual([
    "Hello, {name}",
    "Hello, Bye",
  ]);
  await host.unload("words");
  expect([say("hello", "pt-BR"), content.languages()]).toEqual(["Hello, <b>Red", ["en", "de"]]);
});

test.each([
  ["{n, plural, one {x}}", 'needs a case "other"'],
  ["Hola, {name", "never closed"],
  ["Hola, {{name}}", "Write a placeholder as {name}"],
  ["Voici l'{name}", "apostrophe"],
  ["x".repeat(4001), "messageChars"],
  [["Hola"], "must be text"],
])("a bad message is reported at its line, and the rest apply (%#)", async (hello, why) => {
  const { load, content, faults } = await contentGame({ messages });
  await load(contentMod("a", { "locale/es.json": { bye: "Adiós", hello } }));
  expect(faults).toMatchObject([{ file: "locale/es.json", line: 3, message: expect.stringContaining(why) }]);
  expect(["hello", "bye"].map((key) => content.text(key, { language: "es" }))).toEqual([
    "Hello, {name}",
    "Adiós",
  ]);
});

test("a file that is named for no language says so", async () => {
  const { load, faults } = await contentGame();
  await load(contentMod("a", { "locale/spanish.json": {} }));
  expect(faults).toMatchObject([{ code: "bad-language", file: "locale/spanish.json" }]);
});
