/** Finds the header and the rows in a CSV file, whatever stands between its cells and above them. */
import Papa from "papaparse";
import type { Fault } from "../../../../sandbox/fault.js";
import { Lines } from "../../../kernel/text/index.js";
import { bare } from "./cells.js";

export interface SheetRow {
  cells: string[];
  /** Where it starts in the text. */
  offset: number;
  /** Whether a quotation mark in it is never closed, or is followed by more text. */
  misquoted: boolean;
  /** Whether it goes on past the longest that a line may be. */
  endless?: boolean;
}

export interface Sheet {
  delimiter: string;
  header: SheetRow;
  rows: SheetRow[];
  placeOf(row: SheetRow, cell?: number): { line: number; column: number };
}

const DELIMITERS = [",", ";", "\t", "|"];
/** The header is the first line with a cell "id" among this many characters. */
const HEAD_CHARS = 16_384;
const LINE_CHARS = 16_384;
/** What a line costs beside its cells. */
const LINE_WEIGHT = 8;

export const isId = (cell: string): boolean => cell.toLowerCase() === "id";

/** Every row of a piece of text, blank ones too. */
function rowsIn(text: string, start: number, delimiter: string): SheetRow[] {
  const rows: SheetRow[] = [];
  let offset = start;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    fastMode: false,
    step({ data, errors, meta }) {
      rows.push({ cells: data.map(bare), offset, misquoted: errors.length > 0 });
      offset = start + meta.cursor;
    },
  });
  return rows;
}

/** Stray quotation marks cost the parser quadratic time, so it is given a window at a time. */
function* rowsOf(text: string, from: number, delimiter: string): Generator<SheetRow> {
  for (let at = from; ;) {
    const rows = rowsIn(text.slice(at, at + LINE_CHARS), at, delimiter);
    if (at + LINE_CHARS >= text.length) return yield* rows;
    const unfinished = rows.pop()!;
    if (unfinished.offset === at) return yield { ...unfinished, endless: true };
    yield* rows;
    at = unfinished.offset;
  }
}

/** Each line is read alone, so that a stray quotation mark in a title hides nothing. */
function findHeader(text: string): { offset: number; delimiter: string } | undefined {
  let offset = 0;
  let lone: number | undefined;
  for (const line of text.slice(0, HEAD_CHARS).split("\n")) {
    for (const delimiter of /id/i.test(line) ? DELIMITERS : []) {
      const cells = rowsIn(line, 0, delimiter)[0]?.cells.filter(Boolean) ?? [];
      if (cells.some(isId) && cells.length > 1) return { offset, delimiter };
      if (cells.some(isId)) lone ??= offset;
    }
    offset += line.length + 1;
  }
  return lone === undefined ? undefined : { offset: lone, delimiter: "," };
}

/** A spreadsheet may save a million empty rows at the end, and old tools a Ctrl-Z or a zero byte. */
function withoutTail(text: string): string {
  let end = text.length;
  while (end > 0 && "\n\t ,;|\x1a\0".includes(text[end - 1]!)) end--;
  return text.slice(0, end);
}

/** Gives why there is no sheet, if there is none. */
export function readSheet(given: string, maxRows: number, maxCells: number): Sheet | Fault {
  const text = withoutTail(given);
  const found = findHeader(text);
  if (!found) {
    const message = 'There is no header: a line near the top must name the columns, with "id" among them.';
    return { code: "bad-csv", message };
  }
  const { offset, delimiter } = found;
  const lines = new Lines(text);
  const rows: SheetRow[] = [];
  let cells = 0;
  for (const row of rowsOf(text, offset, delimiter)) {
    if (row.endless) {
      const message = `This line has more than ${LINE_CHARS} characters, or a quotation mark that is never closed.`;
      return { code: "bad-csv", message, ...lines.positionAt(row.offset) };
    }
    if (row.cells.some(Boolean)) rows.push(row);
    if (rows.length > maxRows + 1 || (cells += LINE_WEIGHT + row.cells.length) > maxCells) {
      const message = `The file has more than ${maxRows} rows, or too many cells (patchValuesPerMod).`;
      return { code: "over-quota", message };
    }
  }
  return {
    delimiter,
    header: rows.shift()!,
    rows,
    placeOf({ cells, offset: start }, cell = 0) {
      const line = text.slice(start, start + LINE_CHARS);
      let at = 0;
      for (let i = 0; i <= cell; i++) {
        at = Math.max(line.indexOf((cells[i] ?? "").split('"')[0]!, at), at);
        if (i < cell) at = line.indexOf(delimiter, at + cells[i]!.length) + 1 || at;
      }
      return lines.positionAt(start + at);
    },
  };
}
