import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fail } from "../errors.js";
import { printable } from "../kernel/text/index.js";

/** Makes the file's folder if need be. Throws a `ModyardError` that names the file. */
export function writeFile(file: string, content: string | Uint8Array): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    fail(
      "file-unwritable",
      `${printable(file)} cannot be written (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}
