import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { fail } from "../../errors.js";
import { printable } from "../../kernel/text/printable.js";
import { print, printJson } from "../output.js";
import { writeFile } from "../write-file.js";
import { ownTarball } from "./tarball.js";
import { TARBALL, template } from "./template.js";

/** "Café Crème" gives "cafe-creme". */
function idFor(folder: string): string {
  const plain = path.basename(path.resolve(folder)).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (plain.match(/[a-z\d][\w.]*/g) ?? ["my-mod"]).join("-").slice(0, 64);
}

function checkVacant(folder: string, files: readonly string[]): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) fail("folder-not-empty", `${printable(folder)} is a file.`);
  const obstacle = readdirSync(folder).find((name) => !name.startsWith(".") || files.includes(name));
  if (obstacle === undefined) return;
  fail("folder-not-empty", printable(`${folder} already holds ${obstacle}. Give a new or empty folder.`));
}

export function create(folder: string, { js, json }: { js?: boolean; json?: boolean }): void {
  const id = idFor(folder);
  const files = { ...template(id, !js), [TARBALL]: ownTarball() };
  checkVacant(folder, Object.keys(files));
  for (const [name, content] of Object.entries(files)) writeFile(path.join(folder, name), content);
  if (json) return printJson({ id, path: folder, files: Object.keys(files) });
  const here = path.resolve(folder) === process.cwd();
  print(
    `Wrote the mod "${id}". Next:`,
    "",
    ...(here ? [] : [`  cd ${printable(/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`)}`]),
    "  npm install     for the editor's types and the test",
    "  npm test",
    `  npm run dev     runs it, and reloads it when you save main.${js ? "js" : "ts"}`,
  );
}
