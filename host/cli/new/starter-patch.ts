import { hostContentOf } from "../../features/content/index.js";
import { openGame } from "../game/index.js";
import { patchSchemaOf } from "../type-writer/patch-schema.js";

/** The permission for a game's content, and a patch of its first table that restates one row, with its schema. */
export async function starterPatch(
  game: string,
): Promise<[permission: string, files: Record<string, string>]> {
  const { host } = await openGame(game);
  const { name = "content", tables = [] } = hostContentOf(host) ?? {};
  await host.close();
  const [table] = tables;
  if (!table) return [name, {}];
  const schema = `.modyard/schemas/${table.name}.schema.json`;
  const first = Object.fromEntries(Object.entries(table.rows ?? {}).slice(0, 1));
  const patch = `${JSON.stringify({ $schema: `../${schema}`, ...first }, null, 2)}\n`;
  return [
    name,
    { [`data/${table.name}.json`]: patch, [schema]: `${JSON.stringify(patchSchemaOf(table, tables))}\n` },
  ];
}
