import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/cli.js";
import { modFiles, startModyard } from "./mods.js";

const version = (name: string) => `import { commands, storage } from "modyard/mod";
storage.set("starts", (storage.get("starts") ?? 0) + 1);
commands.define({ name: "who", run: () => \`${name}, start \${storage.get("starts")}\` });`;

function saver(folder: string) {
  return (files: Record<string, string>) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, ".saving"), text);
      renameSync(path.join(folder, ".saving"), path.join(folder, name));
    }
  };
}

test("a save reloads, a broken save leaves the old version running, and stored data survives", async () => {
  const folder = folderWith(modFiles("live", version("first"), { permissions: ["storage", "commands"] }, ""));
  const save = saver(folder);
  const dev = startModyard("dev", folder);
  const who = () => (dev.child.stdin.write("WHO\n"), dev.until(", start "));
  await dev.until("Watching");

  save({ "main.js": version("second") });
  await dev.until("Reloaded live.");
  expect(await who()).toContain("second");
  expect(await dev.until("\n")).toBe("2\n");

  for (const [file, text, shown] of [
    ["main.js", "let = = 1;", "1 | let = = 1;"],
    ["main.js", "\nthrow new Error('at once');", "2 | throw new Error('at once');"],
    ["mod.json", '{ "id": ', "mod.json:1:"],
  ]) {
    save({ [file]: text });
    expect((await dev.until("is still running.")).split(shown)).toHaveLength(2);
    expect(await who()).toContain("second");
  }

  dev.child.kill("SIGINT");
  expect(await dev.ended).toBe(process.platform === "win32" ? null : 0);
});

test("mods that appear, are mended, change their id or vanish are followed", async () => {
  const folder = folderWith({ ...modFiles("needy", "", { dependencies: ["base"] }), "late/mod.json": "{" });
  const save = saver(folder);
  const dev = startModyard("dev", folder);
  await dev.until("Watching");
  save(modFiles("base", ""));
  expect(await dev.until("Loaded base.")).toContain("Loaded needy.");
  save(modFiles("mended", "", {}, "late/"));
  await dev.until("Loaded mended.");
  save(modFiles("renamed", "", {}, "late/"));
  await dev.until("Loaded renamed.");
  rmSync(path.join(folder, "base"), { recursive: true });
  expect(await dev.until("Unloaded base.")).toContain("needy was stopped");
});
