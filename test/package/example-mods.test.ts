import { cpSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, modyard, root } from "../support/cli.js";
import { succeed } from "./install.js";

const [game, mods] = ["game.ts", "mods"].map((name) => path.join(root, "examples/mine", name));

test("the example's mods pass modyard check, and its generated types", async () => {
  expect(modyard("check", mods, "--game", game)).toMatchObject({ status: 0 });
  const compilerOptions = {
    module: "preserve",
    lib: ["es2023"],
    types: [],
    strict: true,
    checkJs: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const folder = folderWith({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  cpSync(mods, folder, { recursive: true });
  cpSync(path.join(root, "dist/assemblyscript.d.ts"), path.join(folder, "assemblyscript.d.ts"));
  expect(modyard("types", "--game", game, "--out", path.join(folder, "modyard.d.ts"))).toMatchObject({
    status: 0,
  });
  expect(await succeed(folder, process.execPath, path.join(root, "node_modules/typescript/bin/tsc"))).toBe(
    "",
  );
}, 120_000);
