import type { Lines, Position } from "./lines.js";
import { printable, quote } from "./printable.js";

/** Keys and indexes from the root of a file. */
export type Path = readonly (string | number)[];

/** A problem found in a file. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Stable, in kebab case. */
  readonly code: string;
  readonly message: string;
  /** Keys and indexes from the root of the file. */
  readonly path: readonly (string | number)[];
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** How many problems of one kind a reader reports, so that a hostile file cannot flood its caller. */
export const MAX_DIAGNOSTICS = 100;

const CHARS_BEFORE = 60;
const FRAME_CHARS = 100;

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** As a programmer would write it: `items[2].name`, `Vars["a b"]`. */
export function formatPath(path: Path): string {
  const step = (key: string | number, i: number): string => {
    if (typeof key === "number") return `[${key}]`;
    return /^[A-Za-z_$][\w$]{0,59}$/.test(key) ? `${i > 0 ? "." : ""}${key}` : `[${quote(key)}]`;
  };
  return path.map(step).join("");
}

function shown(text: string): string {
  return printable(text.replaceAll("\t", "  "));
}

/** Terminal cells: East Asian characters and emoji take two, combining marks none. */
function cells(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "  ")].length;
}

/** The line, the one before it and a caret under the column. Long lines are cut to a window around it. */
export function codeFrame(lines: Lines, { line, column }: Position): string {
  const from = column - 1 > FRAME_CHARS - 20 ? column - 1 - CHARS_BEFORE : 0;
  const lead = from > 0 ? "…" : "";
  const width = String(line).length;
  const row = (number: number): string => {
    const text = lines.lineText(number);
    const tail = text.length > from + FRAME_CHARS ? "…" : "";
    const excerpt = shown(text.slice(from, from + FRAME_CHARS));
    return `  ${String(number).padStart(width)} | ${lead}${excerpt}${tail}`.trimEnd();
  };
  const indent = cells(lead + shown(lines.lineText(line).slice(from, column - 1)));
  const caret = `  ${" ".repeat(width)} | ${" ".repeat(indent)}^`;
  return [...(line > 1 && from === 0 ? [row(line - 1)] : []), row(line), caret].join("\n");
}

export interface FormatOptions {
  readonly file?: string;
  /** With the file's lines, a code frame follows the message. */
  readonly lines?: Lines;
  readonly paint?: (style: "bold" | "dim" | "red" | "yellow", text: string) => string;
}

/** `file:line:column: severity: message [code]`, safe for a terminal. */
export function formatDiagnostic(diagnostic: Diagnostic, options: FormatOptions = {}): string {
  const { severity, code, message, line, column } = diagnostic;
  const { file, lines, paint = (_style, text) => text } = options;
  const place = paint("bold", `${file === undefined ? "" : `${printable(file)}:`}${line}:${column}:`);
  const label = paint(severity === "error" ? "red" : "yellow", `${severity}:`);
  const heading = `${place} ${label} ${printable(message)} ${paint("dim", `[${code}]`)}`;
  return lines ? `${heading}\n${codeFrame(lines, diagnostic)}` : heading;
}
