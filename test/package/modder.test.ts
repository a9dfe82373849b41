/** The walk of docs/modders/writing-mods.md, in order, with nothing but the packed package. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { root } from "../support/cli.js";
import { namedBlocks } from "./blocks.js";
import { execute, INSTALL, installedProject, succeed, writeFiles } from "./install.js";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 300_000 });

const blocks = namedBlocks("docs/modders/writing-mods.md");
const block = (wanted: string) => ({ [wanted]: blocks.find(({ name }) => name === wanted)!.text });
const desk = mkdtempSync(path.join(tmpdir(), "modyard é "));
const folder = path.join(desk, "my-mod");
const npm = (...args: string[]) => succeed(folder, "npm", ...args);
const bin = (name: string) => [process.execPath, path.join(folder, "node_modules", name)] as const;
const [modyard, tsc] = [bin("modyard/dist/cli.js"), bin("typescript/bin/tsc")];

beforeAll(async () => {
  const project = await installedProject();
  try {
    await succeed(desk, ...project.modyard, "new", "my-mod");
  } finally {
    // The new mod must not need the copy that wrote it.
    project.remove();
  }
  await npm(...INSTALL);
});
afterAll(() => rmSync(desk, { recursive: true, force: true }));

test("a new mod passes its test and its checks, and so do its test's types", async () => {
  expect(await npm("test")).toContain("1 passed");
  expect(await npm("run", "check")).toContain("no problems");
  await succeed(folder, ...tsc, "-p", "test");
});

test.each(["--js", "--wasm"])("so does one made with %s", async (flag) => {
  const inner = path.join(folder, ".inner-mod");
  await succeed(folder, ...modyard, "new", inner, flag);
  expect(await succeed(inner, ...bin("vitest/vitest.mjs"), "run")).toContain("1 passed");
  await succeed(inner, ...tsc);
  rmSync(inner, { recursive: true });
});

test("decorators and using pass its checks", async () => {
  writeFiles(folder, {
    "main.ts": `const kept = <T>(value: T, _context: ClassDecoratorContext) => value;
      @kept class Lamp { [Symbol.dispose]() { console.log("out"); } }
      { using lamp = new Lamp(); }`,
  });
  expect(await npm("run", "check")).toContain("no problems");
});

test("a wrong call is a type error, and a clear error at run time", async () => {
  writeFiles(folder, {
    "main.ts": 'import { storage } from "modyard/mod";\nstorage.get(5);\ndocument.title;',
  });
  const { stdout: errors } = await execute(folder, ...tsc);
  expect(errors).toContain("main.ts(2,13): error TS2345: Argument of type 'number' is not assignable");
  expect(errors).toContain("Cannot find name 'document'");
  const { status, stdout } = await execute(folder, ...modyard, "run", ".");
  expect(status).toBe(1);
  expect(stdout).toMatch(/main\.ts:2:\d+: error: storage\.get.*key.* \[bad-argument\]/);
});

test("the guide's mod passes the guide's test, and its zip runs in the example game", async () => {
  writeFiles(folder, { ...block("mod.json"), ...block("main.ts"), ...block("test/main.test.ts") });
  expect(await npm("test")).toContain("1 passed");
  expect(await npm("run", "bundle")).toMatch(/ {2}main\.ts\s+mod\.json\s+Wrote my-mod-0\.1\.0\.zip: 2 files/);
  const game = ["--game", path.join(root, "examples/mine/game.ts")];
  const report = JSON.parse(
    await succeed(folder, ...modyard, "run", "my-mod-0.1.0.zip", ...game, "--profile", "--json"),
  );
  expect(report.mods).toMatchObject([{ id: "my-mod", state: "running" }]);
  expect(report.logs).toEqual([]);
  expect(report.profile).toContainEqual(expect.objectContaining({ name: "timers.start", calls: 5 }));
});

test("the example game's types take the place of the built-in ones", async () => {
  await succeed(folder, ...modyard, "types", "--game", path.join(root, "examples/mine/game.ts"));
  const hook =
    'import { hooks } from "modyard/mod";\nhooks.on("damage", (hit) => { hit.amount = 1;\nhit.miner = ""; });';
  writeFiles(folder, { "bite.ts": hook });
  const { stdout } = await execute(folder, ...tsc);
  expect(stdout.trim()).toBe(
    "bite.ts(3,5): error TS2540: Cannot assign to 'miner' because it is a read-only property.",
  );
});
