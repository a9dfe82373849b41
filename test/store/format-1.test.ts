import path from "node:path";
import Database from "libsql";
import { sqliteStore } from "modyard/node";
import { test } from "vitest";
import { folderWith } from "../support/cli.js";
import { dump, expectWorldOfFormat1 } from "./format-1.js";

test("an SQLite store written in format 1 opens with all that it held", async () => {
  const file = path.join(folderWith(), "world.db");
  const database = new Database(file);
  database.exec(dump("format-1.sqlite.sql"));
  database.close();
  await expectWorldOfFormat1(sqliteStore(file));
});
