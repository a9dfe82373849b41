import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { fail } from "../../errors.js";
import { printable } from "../../kernel/text/printable.js";
import { print, printJson } from "../output.js";
import { writeFile } from "../write-file.js";
import { contentTemplate } from "./content-template.js";
import { ownTarball } from "./tarball.js";
import { TARBALL, template } from "./template.js";
import { wasmStarter } from "./wasm-template.js";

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

export interface NewFlags {
  js?: boolean;
  wasm?: boolean;
  content?: boolean;
  game?: string;
  json?: boolean;
}

async function filesFor(id: string, { js, wasm, content, game }: NewFlags): Promise<Record<string, string>> {
  if (game !== undefined && !content) fail("bad-option", "--game goes with --content.");
  if (!content) return template(id, !js, wasm ? wasmStarter : undefined);
  if (game === undefined) return contentTemplate(id, "content", {});
  return contentTemplate(id, ...(await (await import("./starter-patch.js")).starterPatch(game)));
}

export async function create(folder: string, flags: NewFlags): Promise<void> {
  const { js, content, game, json } = flags;
  const id = idFor(folder);
  const files = { ...(await filesFor(id, flags)), [TARBALL]: ownTarball() };
  checkVacant(folder, Object.keys(files));
  for (const [name, content] of Object.entries(files)) writeFile(path.join(folder, name), content);
  if (json) return printJson({ id, path: folder, files: Object.keys(files) });
  const here = path.resolve(folder) === process.cwd();
  const withGame = ` -- --game ${game === undefined ? "FILE" : printable(path.relative(folder, game))}`;
  const contentSteps = [
    "  npm install",
    `  npm run check${withGame}    checks its data/, assets/ and locale/ against the game`,
    `  npm run dev${withGame}      runs it, and reloads it when you save`,
  ];
  const scriptSteps = [
    "  npm install     for the editor's types and the test",
    "  npm test",
    `  npm run dev     runs it, and reloads it when you save main.${js ? "js" : "ts"}`,
  ];
  print(
    `Wrote the mod "${id}". Next:`,
    "",
    ...(here ? [] : [`  cd ${printable(/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`)}`]),
    ...(content ? contentSteps : scriptSteps),
  );
}
