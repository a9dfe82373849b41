import { API_MODULE, RUNTIME_FILE } from "./mailbox.js";

export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** A failure. Lines and columns count from 1. Print `message` as text: mods control parts of it. */
export interface Fault extends Place {
  code: string;
  message: string;
  /** The script's calls, innermost first. */
  stack?: string;
}

/** Carries a fault, with its place, out of code that cannot return one. */
export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

const MAX_FRAMES = 12;

/** The frames of a stack trace that lie in the mod's own files, and the place of the innermost. */
export function traceOf(stack: string, isOwnFile: (file: string) => boolean): Place & { stack?: string } {
  const frames = stack.split("\n").flatMap((text) => {
    const where = text.trim().replace(/^at (?:.*? \((.*)\)|(.*))$/, "$1$2");
    const [, file = "", line, column] = /^(.*):(\d{1,9}):(\d{1,9})$/.exec(where) ?? [];
    return isOwnFile(file) ? [{ text: text.trim(), file, line: Number(line), column: Number(column) }] : [];
  });
  const [first] = frames;
  if (!first) return {};
  const lines = frames.slice(0, MAX_FRAMES).map((frame) => frame.text);
  return { file: first.file, line: first.line, column: first.column, stack: lines.join("\n") };
}

/** Names the fault for an error that a script threw. `code` is empty unless Modyard made the error. */
export function classify(
  code: string,
  name: string,
  message: string,
  placeOfImport: (name: string) => Place,
): Fault {
  if (code) return { code, message };
  if (message === "stack overflow")
    return { code: "stack-overflow", message: "The script recursed too deeply." };
  if (name === "InternalError" && /^(out of memory|string too long)/.test(message)) {
    return { code: "out-of-memory", message: `The script asked for more memory than it has (${message}).` };
  }
  const [, missing, module] = /^Could not find export '(.*)' in module '(.*)'$/.exec(message) ?? [];
  if (name === "SyntaxError" && module) {
    const reason = module === API_MODULE ? "This game offers no capability" : `${module} has no export`;
    return { code: "bad-import", message: `${reason} "${missing}".`, ...placeOfImport(missing!) };
  }
  return { code: "script-error", message: name ? `${name}: ${message}` : `Threw ${message}` };
}

/** Where a callback was written, from the text that the guest sent with it. */
export function originOf(line: string | undefined, file: string): Place {
  return file === RUNTIME_FILE || !(Number(line) > 0) ? {} : { file, line: Number(line) };
}
