import path from "node:path";
import { hostContentOf } from "../features/content/index.js";
import { patchSchemaOf } from "./type-writer/patch-schema.js";
import { ambientDeclarations } from "./type-writer/index.js";
import { kernelOf } from "../kernel/mods/index.js";
import { printable } from "../kernel/text/index.js";
import { openGame } from "./game/index.js";
import { counted, print, printJson } from "./output.js";
import { writeFile } from "./write-file.js";

export async function types({
  game,
  out,
  schemas = path.join(path.dirname(out), ".modyard/schemas"),
  json,
}: {
  game?: string;
  out: string;
  schemas?: string;
  json?: boolean;
}): Promise<void> {
  const { host } = await openGame(game);
  const offered = kernelOf(host).offered();
  const content = hostContentOf(host);
  await host.close();
  writeFile(out, ambientDeclarations({ ...offered, content }));
  const written = (content?.tables ?? []).map((table, _i, tables) => {
    const file = path.join(schemas, `${table.name}.schema.json`);
    writeFile(file, `${JSON.stringify(patchSchemaOf(table, tables), null, 2)}\n`);
    return file;
  });
  const capabilities = offered.capabilities.map(({ name }) => name);
  const hooks = offered.hooks.map(({ name }) => name);
  if (json)
    return printJson({ file: out, capabilities, hooks, ...(written.length > 0 && { schemas: written }) });
  print(`Wrote ${printable(out)}: ${capabilities.join(", ")}, and ${counted(hooks.length, "hook")}.`);
  for (const file of written) print(`Wrote ${printable(file)}: name it as the "$schema" of a patch file.`);
}
