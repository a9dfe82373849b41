/** Compiling takes seconds, so results are kept in the user's own cache, where no mod can have put one. */
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import path from "node:path";
import lend from "#embedded/assemblyscript-lend";
import type { Fault } from "../../../../sandbox/fault.js";

export const FLAGS = "-O3 --debug --enable simd --bindings esm --exportRuntime --runtime minimal".split(" ");
/** Goes up when compile.ts does something else with the same flags. */
const RECIPE = 1;
const MOST_ENTRIES = 200;

export interface Compiled {
  /** In base64. */
  wasm: string;
  bindings: string;
  /** The mod's files that went into it. */
  read: string[];
}

export type SourceOf = (file: string) => string | undefined;

const digest = (parts: unknown[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

function folder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return path.join(
    XDG_CACHE_HOME || LOCALAPPDATA || path.join(homedir(), ".cache"),
    "modyard",
    "assemblyscript",
  );
}

async function keep(file: string, entry: object): Promise<void> {
  await mkdir(folder(), { recursive: true });
  const draft = `${file}.${randomUUID()}`;
  await writeFile(draft, JSON.stringify(entry));
  await rename(draft, file);
  const files = (await readdir(folder())).map((name) => path.join(folder(), name));
  const aged = await Promise.all(files.map(async (name) => ({ name, time: (await stat(name)).mtimeMs })));
  for (const { name } of aged.sort((a, b) => b.time - a.time).slice(MOST_ENTRIES)) await rm(name);
}

/** A cache that cannot be read or written only makes it slower. */
export async function cached(
  entry: string,
  sourceOf: SourceOf,
  compile: () => Promise<Compiled | Fault[]>,
): Promise<Compiled | Fault[]> {
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json") as { version: string };
  const file = path.join(folder(), digest([version, RECIPE, FLAGS, lend, entry, sourceOf(entry)]));
  const inputsOf = ({ read }: Compiled): string => digest(read.map(sourceOf));
  try {
    const known = JSON.parse(await readFile(file, "utf8")) as Compiled & { inputs: string };
    if (known.inputs === inputsOf(known)) return known;
  } catch {
    // It is compiled anew.
  }
  const compiled = await compile();
  if (!Array.isArray(compiled))
    await keep(file, { ...compiled, inputs: inputsOf(compiled) }).catch(() => undefined);
  return compiled;
}
