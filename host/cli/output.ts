import { once } from "node:events";
import { ModyardError } from "../errors.js";
import { printable } from "../kernel/text/printable.js";

export const EXIT = { fine: 0, failed: 1, usage: 2, interrupted: 130, readerGone: 141 } as const;

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document)}\n`);
}

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

let isUnread = false;
let whenUnread = (): void => process.exit();

/** A reader such as `head` may close the pipe before the output ends. That ends the command, unless it has said otherwise. */
export function watchOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // A terminal that was closed gives EIO.
      if (error.code !== "EPIPE" && error.code !== "EIO") throw error;
      if (stream !== process.stdout || isUnread) return;
      isUnread = true;
      whenUnread();
    });
  }
}

export function onUnreadOutput(listener: () => void): void {
  whenUnread = listener;
}

/** Resolves when a slow reader has caught up, so that unread output does not pile up in memory. */
export async function drained(): Promise<void> {
  if (!isUnread && process.stdout.writableNeedDrain)
    await once(process.stdout, "drain").catch(() => undefined);
}

/** "1 tick", "2 ticks". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Styles text for a terminal, and leaves it alone for a pipe or under NO_COLOR. */
export function paint(style: keyof typeof COLOURS, text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text;
}

/** Lines up cells in columns. Those whose index is in `right` align to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const pad = (cell: string, i: number): string =>
    right.includes(i) ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Ends a command that threw a `ModyardError`, or met a file that it may not read. Under `--json` the one document holds it as a diagnostic, beside `rest`. */
export function reportFailure(error: unknown, json: boolean, rest: object = {}): void {
  const refusedBySystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof ModyardError || refusedBySystem)) throw error;
  const { message } = error;
  const code = error instanceof ModyardError ? error.code : "file-unreadable";
  if (json)
    printJson({ ...rest, diagnostics: [{ severity: "error", code, message, path: [], line: 1, column: 1 }] });
  else process.stderr.write(`error: ${printable(message, { multiline: true })}\n`);
  process.exitCode = EXIT.failed;
}
