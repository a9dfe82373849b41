import { RUNTIME_FILE } from "./mailbox.js";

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

export const OUT_OF_FUEL: Fault = { code: "out-of-fuel", message: "The script ran out of fuel." };

/** Carries a fault, with its place, out of code that cannot return one. */
export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

/** More than are shown, since the modder's own call may lie below many of a package's. */
const MAX_FRAMES = 64;

/** Reads "at name (file:line:column)" or "at file:line:column". A mod can forge this text, so nothing here backtracks. */
export function frameOf(frame: string): Place & { file: string } {
  const where = frame.endsWith(")") ? frame.slice(frame.indexOf(" (") + 2, -1) : frame.slice("at ".length);
  const parts = where.split(":");
  const [line, column] = parts.splice(-2).map(Number);
  return { file: parts.join(":"), line, column };
}

/** The frames of a stack trace that lie in the mod's own files, and the place of the innermost. */
export function traceOf(stack: string, isOwnFile: (file: string) => boolean): Place & { stack?: string } {
  const frames = stack.split("\n").flatMap((text) => {
    const frame = text.trim();
    const { file, line, column } = frameOf(frame);
    return isOwnFile(file) && line! > 0 && column! > 0 ? [{ text: frame, file, line, column }] : [];
  });
  const [first] = frames;
  if (!first) return {};
  const lines = frames.slice(0, MAX_FRAMES).map((frame) => frame.text);
  return { file: first.file, line: first.line, column: first.column, stack: lines.join("\n") };
}

const HINTS = new Map([
  [
    "'Intl' is not defined",
    ". Its results differ between machines, so mods have toLocaleString and localeCompare instead.",
  ],
  ["'require' is not defined", '. A mod is an ES module, so write: import name from "package".'],
]);

/** Names the fault for an error that a script threw. `code` is empty unless Modyard made the error. */
export function classify(code: string, name: string, message: string): Fault {
  if (code) return { code, message };
  if (message === "stack overflow")
    return { code: "stack-overflow", message: "The script recursed too deeply." };
  if (name === "InternalError" && /^(out of memory|string too long)/.test(message)) {
    return { code: "out-of-memory", message: `The script asked for more memory than it has (${message}).` };
  }
  message += HINTS.get(message) ?? "";
  return { code: "script-error", message: name ? `${name}: ${message}` : `Threw ${message}` };
}

/** Where a callback was written, from the text that the guest sent with it. */
export function originOf(line: string | undefined, file: string): Place {
  return file === RUNTIME_FILE || !(Number(line) > 0) ? {} : { file, line: Number(line) };
}
