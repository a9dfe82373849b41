import type { Fault } from "../../../sandbox/fault.js";
import type { RunningMod } from "../../kernel/mods/index.js";
import type { Patches } from "../../kernel/patches/index.js";
import { decodeText, type Diagnostic, encodingWarnings, type JsonDocument } from "../../kernel/text/index.js";
import { parseJson } from "../../kernel/text/index.js";

/** What editors, spreadsheets and systems leave beside the files that they touch. */
const LITTER = /(^|\/)(\.|~\$|__MACOSX\/)|~$|(^|\/)(thumbs\.db|desktop\.ini)$/i;
const TURN_MS = 8;
const DEPTH = 24;

/** The files under one of a mod's folders, in any letter case, each with its path inside that folder. */
export function filesIn(mod: Pick<RunningMod, "files">, folder: string): [file: string, inner: string][] {
  const start = `${folder}/`;
  const keyOf = (file: string): string => file.toLowerCase().replace(/\.[^./]*$/, "");
  return [...mod.files.keys()]
    .filter((file) => file.slice(0, start.length).toLowerCase() === start && !LITTER.test(file))
    .map((file) => [`${keyOf(file)}\0${file}`, file] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, file]) => [file, file.slice(start.length)]);
}

/** Reads a starting mod's files, reports what is wrong with them, and lets the game run meanwhile. */
export class ModFiles {
  private turnEndsAt = performance.now() + TURN_MS * 4;
  private readonly bytesRead = new Map<string, number>();

  constructor(
    readonly mod: RunningMod,
    private readonly patches: Patches,
  ) {}

  error(describe: () => Fault): void {
    this.patches.report(this.mod, "error", describe);
  }

  warn(describe: () => Fault): void {
    this.patches.report(this.mod, "warning", describe);
  }

  /** Whether the game is due a turn. */
  get late(): boolean {
    return performance.now() > this.turnEndsAt;
  }

  /** False if the mod has stopped meanwhile. */
  async pause(): Promise<boolean> {
    if (this.late) {
      await new Promise((resolve) => setTimeout(resolve));
      this.turnEndsAt = performance.now() + TURN_MS;
    }
    return this.mod.alive;
  }

  /** Undefined if the file would take those read so far past the limit. */
  text(file: string, limit: string, maxBytes: number): string | undefined {
    const bytes = this.mod.files.get(file)!;
    const total = (this.bytesRead.get(limit) ?? 0) + bytes.length;
    if (total > maxBytes) {
      const message = `With this file the mod has ${total} bytes of its kind, and the limit (${limit}) is ${maxBytes}.`;
      return void this.error(() => ({ code: "file-too-large", message, file }));
    }
    this.bytesRead.set(limit, total);
    const decoded = decodeText(bytes);
    this.pass(file, encodingWarnings(decoded));
    return decoded.text;
  }

  /** Undefined if it is not JSON. */
  json(file: string, text: string): JsonDocument | undefined {
    const document = parseJson(text, { maxDepth: DEPTH });
    this.pass(file, document.diagnostics);
    return document.root && document;
  }

  private pass(file: string, diagnostics: readonly Diagnostic[]): void {
    for (const { severity, code, message, line, column } of diagnostics) {
      this.patches.report(this.mod, severity, () => ({ code, message, file, line, column }));
    }
  }
}
