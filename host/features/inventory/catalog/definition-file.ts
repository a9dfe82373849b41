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
import {
  type Dialect,
  dialectOf,
  doubtAbout,
  lossIn,
  OX_SECTIONS,
  recognise,
  translate,
} from "./dialects.js";

/** Defines one item, or gives the code and message of what is wrong with it. */
type Define = (definition: ItemDefinition) => { code: string; message: string } | undefined;

type Located = Pick<JsonDocument, "value" | "positionOf">;

interface Entry {
  definition: ItemDefinition;
  path: Path;
}

const MAX_BASES = 32;
const LUA_START = /^\s*(--|return\b|local\s|[\w.]+(\[[^\]\n]*\])?\s*=)/;

/** A message for each field that is kept as data but looks like a slip for a known one. */
export function likelySlips(definition: ItemDefinition): [field: string, message: string][] {
  const unknown = Object.keys(definition).filter((field) => !KNOWN_FIELDS.includes(field));
  return unknown.slice(0, 16).flatMap((field) => {
    const hint = didYouMean(field, KNOWN_FIELDS);
    return hint ? [[field, `${quote(definition.name)} has the unknown field ${quote(field)}.${hint}`]] : [];
  });
}

/** ox_inventory's weapons.lua has its items one level down. */
function isSection(name: string, value: unknown): value is Record<string, unknown> {
  const members = isRecord(value) ? Object.entries(value) : [];
  const isItem = ([key, inner]: [string, unknown]): boolean => isRecord(inner) && !KNOWN_FIELDS.includes(key);
  return OX_SECTIONS.has(name) && members.length > 0 && members.every(isItem);
}

function entriesIn(
  root: unknown,
): { value: unknown; path: Path; section?: string | undefined }[] | undefined {
  if (Array.isArray(root)) return root.map((value, index) => ({ value: withoutNulls(value), path: [index] }));
  if (!isRecord(root)) return undefined;
  if (typeof root.name === "string") return [{ value: withoutNulls(root), path: [] }];
  const named = (name: string, value: unknown): unknown =>
    withoutNulls(isRecord(value) ? { name, ...value } : value);
  const hasSections = Object.entries(root).some(([name, value]) => isSection(name, value));
  return Object.entries(root).flatMap(([name, value]) => {
    if (name === "$schema") return [];
    const section = hasSections ? OX_SECTIONS.get(name) : undefined;
    if (!section || typeof value !== "object") return [{ value: named(name, value), path: [name] }];
    return Object.entries(value ?? {}).map(([key, item]) => ({
      value: named(key, item),
      path: [name, key],
      section,
    }));
  });
}

class FileReader {
  readonly diagnostics: Diagnostic[] = [];
  defined = 0;
  dialect: Dialect | undefined;
  private readonly doubted = new Set<string>();
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly document: Located,
    private readonly define: Define,
  ) {}

  read(named: Dialect | undefined): void {
    const found = entriesIn(this.document.value);
    if (!found)
      return this.report(
        "error",
        "wrong-type",
        "Expected a list of items, or an object of items by name.",
        [],
      );
    const { certain, likely } = recognise(found.map(({ value }) => value).filter(isRecord));
    this.dialect = named ?? (found.some(({ section }) => section) ? "ox_inventory" : certain);
    if (likely && !this.dialect) {
      const message = `Only some items look like those of ${likely}, so those that say nothing do not stack. Name the dialect: "${likely}" or "modyard".`;
      this.report("warning", "item-dialect", message, []);
    }
    for (const { value, path, section } of found) {
      this.check(isRecord(value) ? this.translated(value, path, section) : value, path);
    }
    for (const name of this.entries.keys()) this.defineAfterBase(name, 0);
  }

  private translated(item: Record<string, unknown>, path: Path, section: string | undefined): unknown {
    const dialect = this.dialect ?? dialectOf(item);
    const [field, message] = (dialect ? lossIn(item, dialect) : doubtAbout(item)) ?? [];
    // A doubt is about the whole file, so it is voiced once for each field.
    if (field && (dialect || !this.doubted.has(field)))
      this.report("warning", "item-dialect", message!, [...path, field]);
    if (field && !dialect) this.doubted.add(field);
    return translate(item, dialect, section);
  }

  private check(value: unknown, path: Path): void {
    const { data: definition, error } = itemDefinition.safeParse(value);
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

/** Defines every sound item of a file that has been parsed, and reports the rest. */
export function readCatalog(
  document: Located,
  define: Define,
  dialect?: Dialect,
): { defined: number; diagnostics: Diagnostic[]; dialect: Dialect | undefined } {
  const reader = new FileReader(document, define);
  reader.read(dialect);
  return reader;
}

/** As `readCatalog`, for a JSON file. */
export function readDefinitions(
  source: string | Uint8Array,
  define: Define,
  dialect?: Dialect,
): { defined: number; diagnostics: Diagnostic[] } {
  const decoded = typeof source === "string" ? undefined : decodeText(source);
  const text = decoded?.text ?? (source as string);
  const document = parseJson(text, { maxDepth: 32 });
  const read = document.root && readCatalog(document, define, dialect);
  const advice =
    !read && LUA_START.test(text) ? ' This looks like Lua, which "modyard items" converts to JSON.' : "";
  const diagnostics = [
    ...(decoded ? encodingWarnings(decoded) : []),
    ...document.diagnostics.map((found) => ({ ...found, message: found.message + advice })),
    ...(read?.diagnostics ?? []),
  ];
  return { defined: read?.defined ?? 0, diagnostics };
}
