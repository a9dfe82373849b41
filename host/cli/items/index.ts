import { type Command, Option } from "commander";
import { type Dialect, DIALECTS, readCatalog } from "../../features/inventory/index.js";
import { formatDiagnostic, hasErrors, parseJson, printable } from "../../kernel/text/index.js";
import { defaultLimits } from "../../limits.js";
import { counted, EXIT, printJson } from "../output.js";
import { readTextFile } from "../read-file.js";
import { writeFile } from "../write-file.js";
import { readLuaCatalog } from "./lua-catalog.js";

interface ItemsOptions {
  dialect?: Dialect;
  out?: string;
  json?: boolean;
}

function convertItems(file: string, options: ItemsOptions): void {
  const source = readTextFile(file, defaultLimits.itemFileBytes);
  const catalog = /\.jsonc?$/i.test(file)
    ? parseJson(source.text, { maxDepth: 32 })
    : readLuaCatalog(source.text);
  const items: { name: string }[] = [];
  const read =
    catalog.value === undefined
      ? undefined
      : readCatalog(catalog, (item) => void items.push(item), options.dialect);
  const diagnostics = [...source.diagnostics, ...catalog.diagnostics, ...(read?.diagnostics ?? [])];
  diagnostics.sort((a, b) => a.line - b.line);
  if (hasErrors(diagnostics)) process.exitCode = EXIT.failed;
  const text = `[\n${items.map((item) => `  ${JSON.stringify(item)}`).join(",\n")}\n]\n`;
  if (read && options.out !== undefined) writeFile(options.out, text);
  if (options.json) return printJson({ diagnostics, dialect: read?.dialect ?? null, items });
  // An escape means the same in JSON, and cannot steer a terminal.
  if (read && options.out === undefined) process.stdout.write(printable(text, { multiline: true }));
  const lines = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { file }));
  if (read)
    lines.push(`${counted(items.length, "item")}, read as ${read.dialect ?? "Modyard's or Mythic's"}.`);
  process.stderr.write(`${lines.join("\n")}\n`);
}

export function addItemsCommand(program: Command): void {
  program
    .command("items")
    .description("convert a Lua table of items to the JSON that loadItems takes, without running it")
    .argument("<file>", "such as items.lua of ox_inventory, qb-core or Mythic; or a .json file")
    .addOption(
      new Option("--dialect <name>", "whose way it is written in (default: recognised)").choices(DIALECTS),
    )
    .option("--out <file>", "write the items here, and not to the terminal")
    .option("--json", "print one JSON document, with the items and the diagnostics")
    .action(convertItems);
}
