import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, utimesSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { cliPath, folderWith, modyard } from "../support/cli.js";
import { modFiles } from "./mods.js";

const OWN = {
  "main.ts": 'import data from "./data/é.json";\nconsole.log(data.n as number);',
  "data/é.json": '{ "n": 7 }',
};

test("a bundle holds the mod alone, runs, and is the same bytes wherever and whenever it is made", () => {
  const workshop = {
    "package.json": "{}",
    "test/a.test.ts": "",
    ".env": "secret",
    "node_modules/a/a.js": "",
    "old.zip": "",
  };
  const first = folderWith(modFiles("neat", { ...OWN, ...workshop }, {}, ""));
  const zip = path.join(first, "out", "neat.zip");
  expect(modyard("bundle", first, "--out", zip, "--json").json()).toMatchObject({
    file: zip,
    diagnostics: [],
  });
  expect(Object.keys(unzipSync(readFileSync(zip)))).toEqual(["data/é.json", "main.ts", "mod.json"]);
  expect(modyard("run", zip, "--json").json().logs).toMatchObject([{ mod: "neat", text: "7" }]);

  const second = folderWith(modFiles("neat", OWN, {}, ""));
  utimesSync(path.join(second, "main.ts"), 1e9, 1e9);
  spawnSync(process.execPath, [cliPath, "bundle"], {
    cwd: second,
    env: { ...process.env, TZ: "Pacific/Auckland" },
  });
  expect(readFileSync(path.join(second, "neat-1.0.0.zip"))).toEqual(readFileSync(zip));
});

test("a mod that needs a file which bundles leave out is not bundled", () => {
  const folder = folderWith(
    modFiles("leaky", { "main.js": 'import "./test/a.js";', "test/a.js": "" }, {}, ""),
  );
  const zip = path.join(folder, "leaky.zip");
  const { status, json } = modyard("bundle", folder, "--out", zip, "--json");
  expect([status, existsSync(zip)]).toEqual([1, false]);
  expect(json().diagnostics).toMatchObject([{ code: "bad-import", file: "main.js" }]);
});
