/** `npm run bench`. row.ts says how to add a row. */
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Command } from "commander";
import { seedNumber } from "../../host/cli/options.js";
import { EXIT, print, printJson, table } from "../../host/cli/output.js";
import { htmlOf } from "./html.js";
import { bundleKernels } from "./kernel-mod.js";
import { runInChromium, runInNode } from "./platforms.js";
import { Report } from "./report.js";
import type { Row } from "./row.js";
import { rowsOf, type Settings } from "./run-row.js";
import { tablesOf } from "./tables.js";

const command = new Command("npm run bench --")
  .description("Times Modyard beside its peers, after checking that they give the same answers.")
  .argument("[names...]", "run only the rows whose name contains one of these")
  .option("--quick", "sample briefly; without names, run only the rows with a ratio to reach")
  .option("--check", "compare answers and time nothing")
  .option("--browser", "run the core's rows in Chromium too")
  .option("--json", "print one JSON document")
  .option("--html <file>", "also write a page with charts")
  .option("--seed <number>", "seed of the generated workloads", seedNumber, 1)
  .option("--rows <folder>", "where the rows are", fileURLToPath(new URL("rows", import.meta.url)))
  .exitOverride((error) => process.exit(error.exitCode === 0 ? EXIT.fine : EXIT.usage))
  .parse();
const options = command.opts();
const filters = command.args;
const mode = options.check ? "check" : options.quick ? "quick" : "full";
const settings: Settings = { mode, budgetMs: mode === "full" ? 5000 : 600, scale: 1, seed: options.seed };
const report = new Report();

async function findRows(folder: string) {
  const found: { file: string; row: Row }[] = [];
  for (const name of readdirSync(folder).sort()) {
    if (!name.endsWith(".ts")) continue;
    const file = path.resolve(folder, name);
    try {
      const rows = rowsOf((await import(pathToFileURL(file).href)).default);
      if (!rows.every((row) => row?.name))
        throw new Error("its default export is not a row or a list of rows");
      found.push(...rows.map((row) => ({ file, row })));
    } catch (error) {
      if (filters.length > 0) report.skipped.push({ name, why: `It does not load: ${error.message}` });
      else report.failures.push({ name, error: `It does not load: ${error.message}` });
    }
  }
  return found;
}

function isWanted(row: Row) {
  if (mode === "check" && "measure" in row && !row.checks) return false;
  if (filters.length > 0) return filters.some((filter) => row.name.includes(filter));
  return mode !== "quick" || "target" in row;
}

async function run(file: string, row: Row) {
  if (row.needsCorpus && !process.env.MODYARD_CORPUS) {
    return report.add(row.name, row, { skipped: "MODYARD_CORPUS is not set." });
  }
  console.error(`running ${row.name}`);
  const outcome = await runInNode(file, row.name, settings);
  const scales = mode === "full" && "modyard" in outcome && "scales" in row && row.scales;
  const larger = scales ? await runInNode(file, row.name, { ...settings, scale: 10 }) : undefined;
  report.add(row.name, row, outcome, larger);
  if (options.browser && row.browser) {
    report.add(`${row.name} (Chromium)`, row, await runInChromium(file, row.name, settings));
  }
}

const all = await findRows(options.rows);
const wanted = all.filter(({ row }) => isWanted(row));
if (wanted.length === 0) {
  for (const { name, why } of report.skipped) console.error(`${name}: ${why}`);
  command.error(`No row matches. There are: ${all.map(({ row }) => row.name).join(", ")}.`);
}
if (wanted.some(({ row }) => row.name.startsWith("wasm."))) await bundleKernels();
for (const { file, row } of wanted) await run(file, row);

if (options.json) printJson(report);
else {
  print(report.machine);
  for (const { title, head, rows } of tablesOf(report)) print("", title, ...table([head, ...rows]));
}
if (options.html) {
  mkdirSync(path.dirname(options.html), { recursive: true });
  writeFileSync(options.html, htmlOf(report));
}
if (report.failures.length > 0) process.exitCode = EXIT.failed;
