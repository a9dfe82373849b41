/** Node's module hooks for a game's definitions. They run on a thread of their own. */
import { existsSync, readFileSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { FaultError } from "../../../sandbox/fault.js";
import { decodeText } from "../../kernel/text/decode.js";

const TYPESCRIPT = /\.m?ts$/i;

/** What TypeScript and bundlers would take a relative import to mean. */
function candidates(specifier: string): string[] {
  const implied = [".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending);
  return [specifier.replace(/js$/, "ts"), ...implied];
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  // Features know a host only if both come from one copy of the package.
  if (/^modyard(\/|$)/.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  try {
    return await next(specifier, context);
  } catch (error) {
    const exists = (name: string): boolean => existsSync(new URL(name, context.parentURL));
    const meant = specifier.startsWith(".") && candidates(specifier).find(exists);
    if (!meant) throw error;
    return next(meant, context);
  }
};

async function withoutTypes(text: string, file: string): Promise<string> {
  const { stripTypes } = await import("../../../sandbox/typescript.js");
  try {
    return stripTypes(text, file);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    const { line = 1, column = 1, message } = error.fault;
    throw new SyntaxError(`${file}:${line}:${column}: ${message}`, { cause: error });
  }
}

export const load: LoadHook = async (url, context, next) => {
  const { protocol, pathname, searchParams } = new URL(url);
  const typed = TYPESCRIPT.test(pathname);
  // The game's own file is an ES module, whatever the nearest package.json says.
  if (protocol !== "file:" || !(typed || searchParams.has("game"))) return next(url, context);
  const file = fileURLToPath(url);
  const { text } = decodeText(readFileSync(file));
  return { format: "module", source: typed ? await withoutTypes(text, file) : text, shortCircuit: true };
};
