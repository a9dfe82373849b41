import { readFileSync } from "node:fs";
import path from "node:path";
import { memoryStore } from "modyard";
import { sqliteStore } from "modyard/node";
import { expect, test } from "vitest";
import { PLAYED, startWorld, stateOf } from "../features/saves/world.js";
import { folderWith, modyard, root } from "../support/cli.js";

const fixture = path.join(root, "test/features/saves/fixtures/format-1.save");

test("save lists a file, and moves its data to SQLite and back, writing over nothing unasked", async () => {
  const [store, copy] = ["world.db", "copy.save"].map((name) => path.join(folderWith(), name));
  expect(modyard("save", fixture, "--to", store, "--json").json()).toMatchObject({
    mods: [{ id: "diary", version: "1.0.0" }],
    spaces: expect.arrayContaining([{ space: "storage/diary", records: 1, chars: 1 }]),
  });
  expect(modyard("save", fixture, "--to", store)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not empty/),
  });
  expect(modyard("save", copy, "--from", store).stdout).toMatch(/inventories +3/);
  expect(await stateOf(await startWorld({ store: sqliteStore(store) }))).toEqual(PLAYED);
  expect(await stateOf(await startWorld({ store: memoryStore({ from: readFileSync(copy) }) }))).toEqual(
    PLAYED,
  );
});
