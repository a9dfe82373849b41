import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type ErrorCode, fail, ModyardError } from "../errors.js";
import {
  type DecodedText,
  decodeText,
  type Diagnostic,
  encodingWarnings,
  printable,
} from "../kernel/text/index.js";

export interface TextFile extends DecodedText {
  /** A warning if the encoding was a guess. */
  readonly diagnostics: readonly Diagnostic[];
}

const CHUNK_BYTES = 1 << 16;
const SYSTEM_ERRORS: Record<string, readonly [ErrorCode, string]> = {
  ENOENT: ["file-not-found", "does not exist"],
  ENOTDIR: ["file-not-found", "does not exist"],
  EISDIR: ["not-a-file", "is a folder, not a file"],
  EACCES: ["file-unreadable", "cannot be read: permission denied"],
  EPERM: ["file-unreadable", "cannot be read: permission denied"],
};

function sizeText(bytes: number): string {
  const exact = `${bytes.toLocaleString("en-US")} bytes`;
  const megabytes = [bytes / 2 ** 20, bytes / 1e6].find(Number.isInteger);
  return megabytes ? `${megabytes} MB (${exact})` : exact;
}

function readWithin(descriptor: number, file: string, maxBytes: number): Uint8Array {
  const refuse = (): never =>
    fail("file-too-large", `${printable(file)} is too large: the limit is ${sizeText(maxBytes)}.`);
  const stats = fstatSync(descriptor);
  const size = stats.isFile() ? stats.size : 0;
  if (size > maxBytes) refuse();
  // A pipe has no size, and a file may grow, so the limit also holds while reading.
  const chunks: Buffer[] = [];
  for (let total = 0; ;) {
    const chunk = Buffer.allocUnsafe(Math.max(CHUNK_BYTES, size - total));
    const count = readSync(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    if ((total += count) > maxBytes) refuse();
    chunks.push(count < chunk.length ? Buffer.from(chunk.subarray(0, count)) : chunk);
  }
}

/** Throws a `ModyardError` that names the file. One over `maxBytes` is refused without being read. */
export function readBytes(file: string, maxBytes: number): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return readWithin(descriptor, file, maxBytes);
  } catch (error) {
    if (error instanceof ModyardError) throw error;
    const cause = (error as NodeJS.ErrnoException).code ?? "unknown error";
    const [code, reason] = SYSTEM_ERRORS[cause] ?? ["file-unreadable", `cannot be read (${cause})`];
    return fail(code, `${printable(file)} ${reason}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads a text file however it was saved. Throws as `readBytes` does. */
export function readTextFile(file: string, maxBytes: number): TextFile {
  const decoded = decodeText(readBytes(file, maxBytes));
  return { ...decoded, diagnostics: encodingWarnings(decoded) };
}
