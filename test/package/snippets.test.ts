/**
 * Runs the manual's examples against the packed package. A block that starts with `// game.js` is a program, and one
 * with `// main.js` or `// main.ts` a mod. Other named blocks are files of the next of these on the page: a mod without
 * a `// mod.json` has every permission, and one with `// definitions.ts` runs in that game.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, test } from "vitest";
import { root } from "../support/cli.js";
import { typeErrors } from "../support/type-check.js";
import { namedBlocks } from "./blocks.js";
import { installedProject, type Project, succeed, writeFiles } from "./install.js";

const PAGES = [
  "README.md",
  ...readdirSync(path.join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md") && existsSync(path.join(root, page)));

function snippetsOf(page: string) {
  let files: Record<string, string> = {};
  return namedBlocks(page).flatMap(({ name, text, line }) => {
    // The guide's test is run by modder.test.ts.
    if (!name.startsWith("test/")) files[name] = text;
    if (!/^(game|main)\.[jt]sx?$/.test(name)) return [];
    const snippet = { place: `${page}:${line}`, entry: name, files };
    files = {};
    return [snippet];
  });
}

const JSX = { jsx: ts.JsxEmit.React, jsxFactory: "modyardJsx", jsxFragmentFactory: "null" };
const snippets = PAGES.flatMap(snippetsOf);
let project: Project;
beforeAll(async () => void (project = await installedProject()), 300_000);
afterAll(() => project?.remove());

function folderFor(place: string, files: Record<string, string>) {
  const folder = path.join(project.folder, place.replace(/\W/g, "-"));
  writeFiles(folder, files);
  return folder;
}

function manifestWithEveryPermission() {
  const schema = readFileSync(path.join(project.folder, "node_modules/modyard/dist/mod.schema.json"), "utf8");
  const permissions = JSON.parse(schema).properties.permissions.items.anyOf.flatMap((one) => one.const ?? []);
  return JSON.stringify({ id: "example", version: "1.0.0", api: 1, permissions });
}

test("there are programs and mods to run", ({ expect }) => {
  expect(snippets.map(({ entry }) => entry)).toEqual(
    expect.arrayContaining(["game.js", "main.js", "main.ts"]),
  );
  expect(snippets.filter(({ entry }) => entry === "game.ts")).toEqual([]);
});

test.concurrent.for(snippets.filter(({ entry }) => entry === "game.js"))(
  "the program at $place ends by itself, without an error",
  async ({ place, files }) => void (await succeed(folderFor(place, files), process.execPath, "game.js")),
);

test.concurrent.for(snippets.filter(({ entry }) => entry.startsWith("main")))(
  "the mod at $place runs without a fault",
  async ({ place, entry, files }, { expect }) => {
    const folder = folderFor(place, { "mod.json": manifestWithEveryPermission(), ...files });
    const game = "definitions.ts" in files ? ["--game", "definitions.ts"] : [];
    await succeed(folder, ...project.modyard, "run", ".", ...game);
    if (!entry.startsWith("main.ts")) return;
    if (game.length > 0) await succeed(folder, ...project.modyard, "types", ...game);
    const scripts = readdirSync(folder).filter((name) => /\.tsx?$/.test(name));
    const paths = [...scripts, "../node_modules/modyard/dist/mod.d.ts"].map((name) =>
      path.join(folder, name),
    );
    expect(typeErrors(paths, { skipLibCheck: true, ...JSX })).toEqual([]);
  },
);
