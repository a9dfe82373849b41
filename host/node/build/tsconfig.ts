import type { Fault } from "../../../sandbox/fault.js";
import { parseJson } from "../../kernel/text/index.js";
import { type Draft, textOf } from "./draft.js";

export const TSCONFIG = "tsconfig.json";
const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

interface Tsconfig {
  options: { experimentalDecorators: boolean; useDefineForClassFields: boolean };
  error?: Fault;
}

/** The two options of the mod's tsconfig.json that change what a class means. esbuild is to read no such file. */
export function readTsconfig(draft: Draft): Tsconfig {
  const text = draft.files.has(TSCONFIG) ? textOf(draft, TSCONFIG) : "";
  // TypeScript takes an empty file for one with no options.
  const { value, diagnostics } = parseJson(text.replace(COMMENTS, "").trim() === "" ? "{}" : text);
  const given = (value as { compilerOptions?: Record<string, unknown> } | null)?.compilerOptions;
  const options = {
    experimentalDecorators: given?.experimentalDecorators === true,
    useDefineForClassFields: given?.useDefineForClassFields !== false,
  };
  const problem = diagnostics.find(({ severity }) => severity === "error");
  if (!problem) return { options };
  const { code, message, line, column } = problem;
  return { options, error: { code, message, file: TSCONFIG, line, column } };
}
