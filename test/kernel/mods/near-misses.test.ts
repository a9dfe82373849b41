import { symlinkSync } from "node:fs";
import path from "node:path";
import { readMods } from "modyard/node";
import { expect, test } from "vitest";
import { folderWith, modyard } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";

const MANIFEST = '{ "id": "lamp", "version": "1.0.0", "api": 1 }';

test.each([
  ["lamp-1.0.0/lamp/mod.json", "", /"lamp\/mod.json": move the folder/],
  ["lamp/mod.json.txt", "", /Rename "mod.json.txt"/],
  ["lamp/mod.json.txt", "lamp", /Rename "mod.json.txt"/],
  ["lamp/mod (1).json", "", /Rename "mod \(1\).json"/],
  ["lamp.rar", "", /not a zip/],
])("%s, read from '%s', is named", async (file, from, message) => {
  const { load } = await testHost();
  const folder = folderWith({ [file]: MANIFEST, "notes/readme.txt": "" });
  const states = await load(...(await readMods(path.join(folder, from))));
  expect(states).toMatchObject([{ state: "refused", fault: { message: expect.stringMatching(message) } }]);
});

test("a script with an ending too many is named", async () => {
  const { load, warnings } = await testHost();
  await load({ files: { "mod.json": MANIFEST, "main.js.txt": "" } });
  expect(warnings).toMatchObject([{ code: "no-main", message: expect.stringContaining('"main.js.txt"') }]);
});

test("an id in another letter case gets a hint, wherever a manifest names one", async () => {
  const { load, warnings } = await testHost();
  const states = await load(
    mod("CoreLib"),
    mod("needs", "", { dependencies: { corelib: "*" } }),
    mod("likes", "", { optionalDependencies: { corelib: "*" }, conflicts: { CORELIB: "*" } }),
  );
  const messages = [states.find(({ id }) => id === "needs").fault, ...warnings].map(({ message }) => message);
  expect(messages).toEqual(Array(3).fill(expect.stringContaining('Did you mean "CoreLib"?')));
});

test("run and check warn of the same files that are not UTF-8", () => {
  const old = (text) => Buffer.from(text, "latin1");
  const folder = folderWith({
    "mod.json": old(MANIFEST.replace("}", ', "name": "café" }')),
    "main.js": old('import "./lib.ts"; import "./words.json"; // café'),
    "lib.ts": old("// café"),
    "words.json": old('"café"'),
  });
  const files = (faults) =>
    faults
      .filter(({ code }) => code === "guessed-encoding")
      .map(({ file }) => file)
      .sort();
  const all = ["lib.ts", "main.js", "mod.json", "words.json"];
  expect(files(modyard("check", folder, "--json").json().diagnostics)).toEqual(all);
  expect(files(modyard("run", folder, "--ticks", "0", "--json").json().warnings)).toEqual(all);
});

test("two versions of a mod side by side are both named", async () => {
  const { load } = await testHost();
  const [{ fault }] = await load(
    ...(await readMods(folderWith({ "lamp-1/mod.json": MANIFEST, "lamp-2/mod.json": MANIFEST }))),
  );
  expect(fault.message).toContain('"lamp-1" and "lamp-2"');
});

test.skipIf(process.platform === "win32")(
  "a main script that is a link out of the folder is named",
  async () => {
    const folder = folderWith({ "lamp/mod.json": MANIFEST, "built.js": "" });
    symlinkSync("../built.js", path.join(folder, "lamp/main.js"));
    expect(await readMods(folder)).toEqual([
      { name: "lamp", unreadable: expect.stringMatching(/main.js is a symbolic link/) },
    ]);
  },
);
