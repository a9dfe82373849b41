/** The process of one row, so that no row inherits another's heap or compiled code. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { rowsOf, runRow } from "./run-row.js";

const { file, name, settings } = JSON.parse(process.argv[2]);
const root = process.env.MODYARD_CORPUS;

const corpus = root && {
  /** The files at any depth below a folder. */
  list: (folder: string) =>
    readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" })
      .map((entry) => path.join(folder, entry))
      .filter((entry) => statSync(path.join(root, entry)).isFile())
      .sort(),
  read: (entry: string) => readFileSync(path.join(root, entry)),
};

function memoryBytes() {
  // Buffers are freed only by the collection after the one that finds them dead.
  gc();
  gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const row = rowsOf((await import(pathToFileURL(file).href)).default).find((each) => each.name === name);
process.send(await runRow(row, settings, { corpus: corpus || undefined, memoryBytes }), () => process.exit());
