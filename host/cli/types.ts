import { ambientDeclarations } from "./type-writer/index.js";
import { kernelOf } from "../kernel/mods/index.js";
import { printable } from "../kernel/text/index.js";
import { openGame } from "./game/index.js";
import { counted, print, printJson } from "./output.js";
import { writeFile } from "./write-file.js";

export async function types({
  game,
  out,
  json,
}: {
  game?: string;
  out: string;
  json?: boolean;
}): Promise<void> {
  const { host } = await openGame(game);
  const offered = kernelOf(host).offered();
  await host.close();
  writeFile(out, ambientDeclarations(offered));
  const capabilities = offered.capabilities.map(({ name }) => name);
  const hooks = offered.hooks.map(({ name }) => name);
  if (json) printJson({ file: out, capabilities, hooks });
  else print(`Wrote ${printable(out)}: ${capabilities.join(", ")}, and ${counted(hooks.length, "hook")}.`);
}
