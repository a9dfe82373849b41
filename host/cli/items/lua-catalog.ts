import { fail } from "../../errors.js";
import { type Diagnostic, formatPath, type JsonDocument, type Path } from "../../kernel/text/index.js";
import { parseLua } from "./lua-syntax.js";
import { LeftOut, LuaFile, type LuaValue, type Position, Table } from "./lua-tables.js";

export type Catalog = Pick<JsonDocument, "value" | "positionOf" | "diagnostics">;

const MAX_DEPTH = 32;
/** A table may be named in many places, so a small file can stand for very much. */
const MAX_CHARS = 64_000_000;
const CHARS_PER_VALUE = 50;
const START: Position = { line: 1, column: 1 };

const tablesIn = (table: Table): [string, Table][] =>
  [...table.entries].flatMap(([key, { value }]) =>
    value instanceof Table && value.entries.size > 0 ? [[`${key}`, value]] : [],
  );

const isList = ({ entries }: Table): boolean =>
  entries.size > 0 &&
  [...entries.keys()].every((key) => Number.isInteger(key) && +key >= 1 && +key <= entries.size);

/** What the file returns; or else its table named "items", as in `QBShared.Items`; or else its only table. */
function itemsOf({ returned, variables }: LuaFile): Table | undefined {
  const tables = tablesIn(variables);
  const inner = tables.flatMap(([, table]) => tablesIn(table));
  const named = new Set(
    [...tables, ...inner].filter(([name]) => /^_?items$/i.test(name)).map(([, table]) => table),
  );
  const candidates = named.size > 0 ? [...named] : tables.map(([, table]) => table);
  const table = returned instanceof Table ? returned : candidates.length === 1 ? candidates[0] : undefined;
  const groups = table ? tablesIn(table).map(([, group]) => group) : [];
  if (groups.length === 0 || groups.length < table!.entries.size || !groups.every(isList)) return table;
  // Mythic keeps a list of items for each of its files.
  const all = new Table();
  for (const { value, at } of groups.flatMap(({ entries }) => [...entries.values()]))
    all.set(all.entries.size + 1, value, at);
  return all;
}

class Converter {
  readonly diagnostics: Diagnostic[] = [];
  private chars = 0;

  warn(code: string, message: string, path: Path, at: Position): void {
    this.diagnostics.push({ severity: "warning", code, message, path, ...at });
  }

  plain(value: LuaValue, path: Path, at: Position): unknown {
    this.chars += CHARS_PER_VALUE + `${path.at(-1)}`.length + (typeof value === "string" ? value.length : 0);
    if (path.length > MAX_DEPTH || this.chars > MAX_CHARS)
      fail("file-too-large", `The table at line ${at.line} holds itself, or is too deep or too large.`);
    if (value instanceof LeftOut)
      return this.warn("left-out", `${formatPath(path)} is ${value.what}, so it is left out.`, path, at);
    if (!(value instanceof Table)) return value;
    for (const { key, at } of value.oddKeys.splice(0)) {
      if (key === undefined) this.warn("left-out", "An entry whose key is computed is left out.", path, at);
      else
        this.warn(
          "duplicate-key",
          `${formatPath([...path, key])} is given again. The last one wins.`,
          [...path, key],
          at,
        );
    }
    const entries = [...value.entries];
    if (isList(value)) {
      entries.sort(([a], [b]) => +a - +b);
      return entries.map(([, entry], index) => this.plain(entry.value, [...path, index], entry.at) ?? null);
    }
    const members = entries.map(([key, entry]) => [
      key,
      this.plain(entry.value, [...path, `${key}`], entry.at),
    ]);
    return Object.fromEntries(members.filter(([, member]) => member !== undefined));
  }
}

function positionIn(root: Table, path: Path): Position {
  let found: { value: LuaValue; at: Position } = { value: root, at: START };
  for (const step of path) {
    const next =
      found.value instanceof Table && found.value.entries.get(typeof step === "number" ? step + 1 : step);
    if (!next) break;
    found = next;
  }
  return found.at;
}

/** The items of a Lua file as plain data. Without a `value`, the diagnostics have an error. */
export function readLuaCatalog(text: string): Catalog {
  const refused = (error: Diagnostic): Catalog => ({
    value: undefined,
    diagnostics: [error],
    positionOf: () => START,
  });
  const chunk = parseLua(text);
  if (!("body" in chunk)) return refused(chunk);
  let file: LuaFile;
  try {
    file = new LuaFile(chunk.body);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    fail("file-too-large", "An expression in the file is too long to work out.");
  }
  const root = itemsOf(file);
  if (!root) {
    const message =
      'No table of items was found. The file should return one, or have one table named "Items".';
    return refused({ severity: "error", code: "wrong-type", message, path: [], ...START });
  }
  const converter = new Converter();
  for (const { what, at } of file.skipped)
    converter.warn(
      "left-out",
      `This ${what} is left out, with any items that it would add or change.`,
      [],
      at,
    );
  const value = converter.plain(root, [], START);
  return { value, diagnostics: converter.diagnostics, positionOf: (path) => positionIn(root, path) };
}
