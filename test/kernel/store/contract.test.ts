import path from "node:path";
import { memoryStore } from "modyard";
import { sqliteStore } from "modyard/node";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../support/cli.js";
import { contract } from "./contract.js";
import { journalOn } from "./journals.js";

// test/browser and test/postgres run the same cases on the other two stores.
describe.each([
  ["memory", () => memoryStore()],
  ["SQLite", () => sqliteStore(path.join(folderWith(), "new folder", "100% #1.db"))],
])("%s", (_, makeStore) => {
  test.each(Object.keys(contract))("%s", async (title) => {
    const store = makeStore();
    expect(await contract[title].run(() => journalOn(store))).toStrictEqual(contract[title].expected);
  });
});
