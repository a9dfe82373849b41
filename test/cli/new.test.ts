import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { folderWith, modyard, root } from "../support/cli.js";

const readJson = (...file: string[]) => JSON.parse(readFileSync(path.join(...file), "utf8"));

test("a new JavaScript mod is named for its folder, and runs before anything is installed", () => {
  const folder = path.join(folderWith(), "Café Crème");
  expect(modyard("new", folder, "--js", "--json").json().files).toContain("main.js");
  const { status, json } = modyard("run", folder, "--json");
  expect(status).toBe(0);
  expect(json()).toMatchObject({ logs: [{ mod: "cafe-creme", text: "Ready." }], warnings: [] });
});

test("nothing is written over", () => {
  const folder = folderWith({ ".gitignore": "mine" });
  expect(modyard("new", folder)).toMatchObject({ status: 1, stderr: expect.stringContaining(".gitignore") });
  expect(readdirSync(folder)).toEqual([".gitignore"]);
});

test("the editor's schema for mod.json agrees with the host", () => {
  const fits = new Ajv({ strict: false }).compile(readJson(root, "dist/mod.schema.json"));
  const base = { id: "a", version: "1.0.0", api: 1 };
  const settings = { speed: { type: "number", default: 1, max: 2 }, loud: { type: "boolean" } };
  const good = [
    {},
    { rules: "a.json", dependencies: ["b"], conflicts: { c: "^1" }, permissions: ["own"], settings },
  ];
  const bad = [
    { id: "a b" },
    { version: "1" },
    { api: 2 },
    { rules: 1 },
    { settings: { a: { type: "colour" } } },
  ];
  expect([...good, ...bad].map((fields) => fits({ ...base, ...fields }))).toEqual([
    ...good.map(() => true),
    ...bad.map(() => false),
  ]);
  expect(fits({ id: "a" })).toBe(false);
});
