import { addManager, addServer } from "modyard";
import { postgresStore } from "modyard/node";
import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";
import { useDatabase } from "./database.js";

const database = useDatabase();

const settings = {
  speed: { type: "integer", default: 1 },
  color: { type: "string", default: "red", scope: "player" },
};
const painter = mod(
  "paint",
  `import { settings } from "modyard/mod"; settings.watch("color", console.log);`,
  { settings },
);

test("a player's settings follow them to another server; the world's, and installed mods, do not", async () => {
  const schema = database.newSchema();
  const east = await testHost({ store: postgresStore(database.url, { schema, server: "east" }) });
  const west = await testHost({ store: postgresStore(database.url, { schema, server: "west" }) });
  await addManager(east.host).install(painter);
  await east.host.flush();
  expect(await addManager(west.host).load()).toEqual([]);
  await west.load(painter);
  east.host.settings.set("paint", "speed", 3);
  east.host.settings.set("paint", "color", "blue", "ann");
  east.host.settings.set("paint", "color", "green", "bo");
  await east.host.flush();

  const server = addServer(west.host);
  for (const id of ["ann", "bo"]) server.connect({ id });
  // Chosen while the saved value is still being read.
  west.host.settings.set("paint", "color", "pink", "bo");
  await west.ticks();
  expect(west.logs).toEqual(["pink bo", "blue ann"]);
  expect(west.host.settings.list("paint", "bo").map(({ value }) => value)).toEqual([1, "pink"]);
});
