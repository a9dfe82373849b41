import {
  decodeText,
  type Diagnostic,
  didYouMean,
  encodingWarnings,
  isRecord,
  type JsonDocument,
  MAX_DIAGNOSTICS,
  parseJson,
  type Path,
  quote,
  schemaDiagnostics,
} from "../../../kernel/text/index.js";
import { type ItemDefinition, itemDefinition, KNOWN_FIELDS } from "./definition.js";

/** Defines one item, or gives the code and message of what is wrong with it. */
type Define = (definition: ItemDefinition) => { code: string; message: string } | undefined;

interface Entry {
  definition: ItemDefinition;
  path: Path;
}

const MAX_BASES = 32;

/** A message for each field that is kept as data but looks like a slip for a known one. */
export function likelySlips(definition: ItemDefinition): [field: string, message: string][] {
  const unknown = Object.keys(definition).filter((field) => !KNOWN_FIELDS.includes(field));
  return unknown.slice(0, 16).flatMap((field) => {
    const hint = didYouMean(field, KNOWN_FIELDS);
    return hint ? [[field, `${quote(definition.name)} has the unknown field ${quote(field)}.${hint}`]] : [];
  });
}

class FileReader {
  readonly diagnostics: Diagnostic[] = [];
  defined = 0;
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly document: JsonDocument,
    private readonly define: Define,
  ) {}

  read(): void {
    const { value } = this.document;
    if (Array.isArray(value)) {
      value.forEach((entry, index) => this.check(entry, [index]));
    } else if (isRecord(value) && typeof value.name === "string") {
      this.check(value, []);
    } else if (isRecord(value)) {
      for (const [name, entry] of Object.entries(value)) {
        if (name !== "$schema") this.check(isRecord(entry) ? { name, ...entry } : entry, [name]);
      }
    } else {
      this.report("error", "wrong-type", "Expected a list of items, or an object of items by name.", []);
    }
    for (const name of this.entries.keys()) this.defineAfterBase(name, 0);
  }

  private check(value: unknown, path: Path): void {
    const { data: definition, error } = itemDefinition.safeParse(withoutNulls(value));
    if (error) {
      const issues = error.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
      if (!this.flooded) this.diagnostics.push(...schemaDiagnostics(issues, this.document));
      return;
    }
    if (this.entries.has(definition.name)) {
      const message = `${quote(definition.name)} is defined again. The last definition wins.`;
      this.report("warning", "repeated-item", message, [...path, "name"]);
    }
    for (const [field, message] of this.flooded ? [] : likelySlips(definition)) {
      this.report("warning", "unknown-field", message, [...path, field]);
    }
    this.entries.set(definition.name, { definition, path });
  }

  private defineAfterBase(name: string | undefined, depth: number): void {
    const entry = name === undefined ? undefined : this.entries.get(name);
    if (!entry || depth > MAX_BASES) return;
    this.entries.delete(name!);
    this.defineAfterBase(entry.definition.base, depth + 1);
    const problem = this.define(entry.definition);
    if (problem) this.report("error", problem.code, problem.message, entry.path);
    else this.defined++;
  }

  private get flooded(): boolean {
    return this.diagnostics.length >= MAX_DIAGNOSTICS;
  }

  private report(severity: Diagnostic["severity"], code: string, message: string, path: Path): void {
    if (this.flooded && (severity === "warning" || this.diagnostics.at(-1)?.severity === "error")) return;
    this.diagnostics.push({ severity, code, message, path, ...this.document.positionOf(path) });
  }
}

/** Exports from Lua and from databases write an absent field as null. */
function withoutNulls(value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).filter(([, v]) => v !== null)) : value;
}

/** Defines every sound item of a JSON file, and reports the rest. */
export function readDefinitions(
  source: string | Uint8Array,
  define: Define,
): { defined: number; diagnostics: Diagnostic[] } {
  const decoded = typeof source === "string" ? undefined : decodeText(source);
  const document = parseJson(decoded?.text ?? (source as string), { maxDepth: 32 });
  const reader = new FileReader(document, define);
  if (document.root) reader.read();
  const diagnostics = [...(decoded ? encodingWarnings(decoded) : []), ...document.diagnostics];
  return { defined: reader.defined, diagnostics: [...diagnostics, ...reader.diagnostics] };
}
