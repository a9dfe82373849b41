import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { folderWith, modyard, root } from "../support/cli.js";
import { typeErrors } from "../support/type-check.js";
import { startModyard } from "./mods.js";

const game = path.join(root, "examples/mine/game.ts");
const manifest = (id: string, rest = {}) =>
  JSON.stringify({ id, version: "1.0.0", api: 1, permissions: ["content"], ...rest });

test("data prints the merged tables, who changed what, and the conflicts", () => {
  const { status, stdout } = modyard("data", "--game", game, path.join(root, "examples/playground/mods"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/wasp +8 +2\.7 +2\.5 +mite +wasps:wasp\.png/);
  expect(stdout).toMatch(/wasp +speed += 2\.7 +by rebalance/);
  expect(stdout).toContain("bugs wasp health: hard-shells sets 25, rebalance sets 8; rebalance wins");
});

test("check finds bad patches, broken references and what is not translated", () => {
  const folder = folderWith({
    "mod.json": manifest("a", { name: "@a:titel" }),
    "data/bugs.json":
      '{\n"mite": { "helth": 1 },\n"brute": { "picture": "x.png" },\n"crawler": { "$when": "mod z", "sped": 1 }\n}',
    "data/oers.csv": "id",
    "locale/en.json": '{ "title": "A", "count": "{n} bugs" }',
    "locale/es.json": '{\n"count": "{m} bichos",\n"modyard:clsoe": "x"\n}',
  });
  const { status, json } = modyard("check", folder, "--game", game, "--json");
  expect(status).toBe(1);
  expect(
    json().diagnostics.map(({ file, line, severity, message }) => `${file}:${line} ${severity} ${message}`),
  ).toEqual(
    [
      /bugs.json:2 error .*Did you mean "health"/,
      /bugs.json:3 error .*no asset "a:x.png"/,
      /bugs.json:4 error .*Did you mean "speed"/,
      /oers.csv:1 error .*Did you mean "ores"/,
      /es.json:1 warning Not translated into es: .*"title"/,
      /es.json:2 warning .*placeholder \{m\}/,
      /es.json:3 warning .*Did you mean "modyard:close"/,
      /mod.json:1 warning .*Did you mean "a:title"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("types writes the rows' types, and schemas that tell good patches from bad", () => {
  const folder = folderWith({
    "main.ts": `import { content } from "modyard/mod";
      const count: number = content.rows("ores").gold.count;
      content.patch("bugs", { mite: { health: { $add: count }, $when: "mod z" }, brute: null });
      content.patch("bugs", { mite: { helth: 1 } });
      content.row("bgus", "mite");`,
  });
  const [types, main] = ["modyard.d.ts", "main.ts"].map((name) => path.join(folder, name));
  const { schemas } = modyard("types", "--game", game, "--out", types, "--json").json();
  expect(typeErrors([types, main]).map((error) => /main\.ts:(\d)/.exec(error)?.[1] ?? error)).toEqual([
    "4",
    "5",
  ]);
  const accepts = new Ajv({ strict: false }).compile(JSON.parse(readFileSync(schemas[0], "utf8")));
  const good = [
    { mite: { speed: { $multiply: 2 }, joins: null }, brute: null },
    [{ $when: "mod z", wasp: { health: 3 } }],
  ];
  const bad = [{ mite: { helth: 1 } }, { mite: { health: 0 } }, { mite: { joins: { $add: 1 } } }];
  expect([...good, ...bad].map((patch) => accepts(patch))).toEqual([true, true, false, false, false]);
});

test("new --content writes a mod with no script, that passes check", () => {
  const folder = path.join(folderWith(), "my-bugs");
  const { files } = modyard("new", folder, "--content", "--game", game, "--json").json();
  expect(files.filter((file) => /^(data|assets|locale)\/|\.[jt]s$/.test(file))).toEqual([
    "data/bugs.json",
    "assets/icon.svg",
    "locale/en.json",
    "locale/es.json",
  ]);
  expect(modyard("check", folder, "--game", game, "--json").json().diagnostics).toEqual([]);
});

test("dev reloads a table, an asset and a translation when each is saved", async () => {
  const folder = folderWith({
    "mod.json": manifest("a"),
    "main.js": `import { content } from "modyard/mod";
      console.log("sees", content.row("bugs", "mite").bite, content.asset("note").size, content.text("hi"));`,
    "data/bugs.csv": "id,bite\nmite,1",
    "assets/note": "a",
    "locale/en.json": '{ "hi": "Hi" }',
  });
  const dev = startModyard("dev", folder, "--game", game);
  await dev.until("sees 1 1 Hi");
  for (const [file, text, seen] of [
    ["data/bugs.csv", "id;bite\nmite;2,5", "sees 2.5 1 Hi"],
    ["assets/note", "abc", "sees 2.5 3 Hi"],
    ["locale/en.json", '{ "hi": "Ho" }', "sees 2.5 3 Ho"],
  ]) {
    writeFileSync(path.join(folder, file), text);
    expect(await dev.until(seen)).not.toContain("error");
  }
  dev.child.kill();
  await dev.ended;
});
