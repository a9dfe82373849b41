import { postgresStore } from "modyard/node";
import { test } from "vitest";
import { dump, expectWorldOfFormat1 } from "../store/format-1.js";
import { useDatabase } from "./database.js";

const database = useDatabase();

test("a PostgreSQL store written in format 1, by a server that then crashed, opens with all that it held", async () => {
  const schema = database.newSchema();
  await database.query(
    `CREATE SCHEMA ${schema}; SET search_path = ${schema}; ${dump("format-1.postgres.sql")}`,
  );
  await expectWorldOfFormat1(postgresStore(database.url, { schema }));
});
