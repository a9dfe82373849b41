import type { Place } from "../../../../sandbox/fault.js";
import {
  type Fields,
  foldName,
  isFields,
  OPERATOR_NAMES,
  ROW_WEIGHT,
} from "../../../kernel/patches/index.js";
import { type PatchedTable, type Shape, unknownField } from "../../../kernel/patches/index.js";
import { type Path, quote, suggest } from "../../../kernel/text/index.js";
import type { ModFiles } from "../mod-files.js";
import { BadCell, type Mark, operandOf, truthOf, valueOf } from "./cells.js";
import { WHEN } from "./conditions.js";
import type { Entry } from "./json.js";
import { markOf } from "./numbers.js";
import { isId, readSheet, type Sheet, type SheetRow } from "./sheet.js";

type Column =
  | { role: "id" | "when" | "removal" | "note" | "unnamed" | "misspelt" }
  | { role: "field"; path: string[]; shape: Shape | undefined };

const MAX_COLUMNS = 1_000;
const MAX_TITLE_CHARS = 300;
const MAX_DEPTH = 16;
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|average):?$/i;
const SPECIAL = new Map<string, Column>([
  ["", { role: "unnamed" }],
  ["id", { role: "id" }],
  [WHEN, { role: "when" }],
  ["$remove", { role: "removal" }],
]);

/** The patches of one CSV file. */
class CsvFile {
  private readonly columns: Column[];
  private readonly mark: Mark;
  private readonly idAt: number;

  constructor(
    private readonly files: ModFiles,
    private readonly file: string,
    private readonly sheet: Sheet,
    private readonly table: PatchedTable,
  ) {
    const seen = new Set<string>();
    this.columns = sheet.header.cells.map((title, i) => {
      const column = this.columnFor(title, i);
      const name = column.role === "field" ? column.path.join(".") : column.role;
      if (!["field", "id", "when", "removal"].includes(column.role) || seen.size < seen.add(name).size)
        return column;
      this.complain(
        "error",
        "bad-csv",
        `There are two columns ${quote(title)}. Remove one.`,
        sheet.header,
        i,
      );
      return { role: "misspelt" };
    });
    this.idAt = sheet.header.cells.findIndex(isId);
    const mark = markOf(this.numberCells());
    // With nothing else to go by, commas between cells mean that a point is the decimal mark.
    this.mark = mark === "both" ? undefined : (mark ?? (sheet.delimiter === "," ? "likely" : undefined));
  }

  *entries(): Generator<Entry> {
    const seen = new Set<string>();
    for (const row of this.sheet.rows) {
      const entry = this.isData(row) ? this.entryOf(row) : undefined;
      if (!entry) continue;
      if (entry.when.length === 0 && seen.size === seen.add(this.table.keyOf(entry.id)).size) {
        this.complain(
          "warning",
          "duplicate-key",
          `${quote(entry.id)} is given again. Both lines apply, in order.`,
          row,
        );
      }
      yield entry;
    }
  }

  private *numberCells(): Generator<string> {
    for (const [i, column] of this.columns.entries()) {
      if (column.role !== "field" || column.shape?.declares("number") === false) continue;
      for (const { cells } of this.sheet.rows) if (cells[i]) yield operandOf(cells[i]);
    }
  }

  private columnFor(title: string, index: number): Column {
    const special = SPECIAL.get(title.toLowerCase());
    if (special || /^(#|\/\/)/.test(title)) return special ?? { role: "note" };
    const path: string[] = [];
    let shape = this.table.format.shape;
    const steps = title.slice(0, MAX_TITLE_CHARS).split(/\s*\.\s*|\s+(?=\$)/, MAX_DEPTH);
    for (const [i, step] of steps.entries()) {
      const verb =
        i > 0 && i === steps.length - 1 && OPERATOR_NAMES.find((name) => name === step.toLowerCase());
      if (verb)
        return { role: "field", path: [...path, verb], shape: shape.declares("array") ? shape : undefined };
      const name = shape.spell(step);
      const inner = name in Object.prototype ? undefined : shape.field(name);
      if (!inner) {
        // A column that resembles no field is taken for the author's notes.
        const meant = i > 0 || step[0] === "$" || suggest(step.replace(/\W.*/s, "") || step, shape.names);
        const outcome = meant
          ? "Rows with a value in this column were not applied."
          : "The column is left out.";
        const message = `${unknownField(shape, path, step).message()} ${outcome}`;
        this.complain(meant ? "error" : "warning", "unknown-field", message, this.sheet.header, index);
        return { role: meant ? "misspelt" : "note" };
      }
      path.push(name);
      shape = inner;
    }
    return { role: "field", path, shape };
  }

  /** Not a comment, the header again, or a line of totals. */
  private isData(row: SheetRow): boolean {
    const { cells } = row;
    const { header, rows } = this.sheet;
    const first = cells.find(Boolean)!;
    if (/^(#|\/\/)/.test(cells[0]!) && (this.idAt === 0 || !cells[this.idAt])) return false;
    if (cells.every((cell, i) => cell === header.cells[i] || /^[-=:]*$/.test(cell))) return false;
    if (!TOTAL.test(first) || !rows.slice(-3).includes(row) || this.table.find(first)?.original.input)
      return true;
    this.complain("warning", "bad-csv", `The line ${quote(first)} was taken for a sum, and left out.`, row);
    return false;
  }

  private entryOf(row: SheetRow): Entry | undefined {
    const refuse = (code: string, message: string, cell = 0): undefined =>
      void this.complain("error", code, message, row, cell);
    if (row.misquoted)
      return refuse("bad-csv", "A quotation mark in this line is not closed where its cell ends.");
    const id = row.cells[this.idAt] ?? "";
    const when: Entry["when"][number][] = [];
    const patch: Fields = {};
    let removes = false;
    for (const [i, text] of row.cells.entries()) {
      const column = this.columns[i];
      if (text === "" || column?.role === "id" || column?.role === "note") continue;
      if (column?.role === "unnamed" && i < this.idAt) continue;
      if (!column || column.role === "unnamed") {
        const hint = this.sheet.delimiter === "," ? " A cell with a comma in it needs double quotes." : "";
        return refuse("bad-csv", `${quote(text)} stands in a column that has no name.${hint}`, i);
      }
      if (column.role === "misspelt") return undefined;
      if (column.role === "when")
        when.push({ value: text.split(/ and /i), locate: () => this.placeOf(row, i) });
      else if (column.role === "field") {
        const value = valueOf(text, column.shape, this.mark);
        if (value instanceof BadCell) return refuse(value.code, `${quote(id)}: ${value.message}`, i);
        let parent = patch;
        for (const key of column.path.slice(0, -1))
          parent = parent[key] = isFields(parent[key]) ? parent[key] : {};
        parent[column.path.at(-1)!] = value;
      } else if (truthOf(text) === undefined)
        return refuse("wrong-type", `$remove takes yes or no, not ${quote(text)}.`, i);
      else removes = truthOf(text)!;
    }
    if (!removes && Object.keys(patch).length === 0) return this.bareId(row, id);
    if (id === "") return refuse("bad-csv", "This line has no id.", this.idAt);
    return {
      id,
      patch: removes ? null : patch,
      when,
      locate: (path) => this.placeOf(row, this.cellFor(path)),
    };
  }

  /** A line that is only an id changes nothing. One with another delimiter in it was meant to. */
  private bareId(row: SheetRow, id: string): undefined {
    if (!/^[\w:.-]+[,;\t|].*\d/.test(id)) return;
    const message = `The cells of this line are not separated by ${quote(this.sheet.delimiter)}, as the header's are.`;
    this.complain("error", "bad-csv", message, row);
  }

  private cellFor(path: Path): number {
    const leadsThere = (column: Column): boolean =>
      column.role === "field" &&
      path.length > 0 &&
      column.path.every((key, i) => i >= path.length || foldName(key) === foldName(String(path[i])));
    const index = this.columns.findIndex(leadsThere);
    return index < 0 ? this.idAt : index;
  }

  private placeOf(row: SheetRow, cell: number): Place {
    return { file: this.file, ...this.sheet.placeOf(row, cell) };
  }

  private complain(
    severity: "error" | "warning",
    code: string,
    message: string,
    row: SheetRow,
    cell = 0,
  ): void {
    this.files[severity === "error" ? "error" : "warn"](() => ({
      code,
      message,
      ...this.placeOf(row, cell),
    }));
  }
}

export function csvEntries(
  files: ModFiles,
  file: string,
  text: string,
  table: PatchedTable,
  maxValues: number,
): Iterable<Entry> {
  const refuse = (code: string, message: string): [] => {
    files.error(() => ({ code, message, file, line: 1, column: 1 }));
    return [];
  };
  if (text.startsWith("PK\x03\x04") || text.startsWith("ÐÏ\x11à")) {
    return refuse("bad-csv", "This is a spreadsheet's own format under another name. Save it as CSV.");
  }
  const sheet = readSheet(text, Math.floor(maxValues / ROW_WEIGHT), maxValues);
  if ("code" in sheet) {
    files.error(() => ({ file, line: 1, column: 1, ...sheet }));
    return [];
  }
  if (sheet.header.cells.findLastIndex(Boolean) >= MAX_COLUMNS) {
    return refuse("bad-csv", `The file has more than ${MAX_COLUMNS} columns.`);
  }
  if (sheet.header.misquoted) return refuse("bad-csv", "A quotation mark in the header is not closed.");
  sheet.header.cells.splice(MAX_COLUMNS);
  return new CsvFile(files, file, sheet, table).entries();
}
