/** Finds the header and the rows in a CSV file, whatever stands between its cells and above them. */
import Papa from "papaparse";
import { Lines } from "../../../kernel/text/index.js";
import { bare } from "./cells.js";

export interface SheetRow {
  cells: string[];
  /** Where it starts in the text. */
  offset: number;
  /** Whether a quotation mark in it is never closed, or is followed by more text. */
  misquoted: boolean;
}

export interface Sheet {
  delimiter: string;
  header: SheetRow;
  rows: SheetRow[];
  /** Whether there are more rows than were asked for. */
  cut: boolean;
  placeOf(row: SheetRow, cell?: number): { line: number; column: number };
}

const DELIMITERS = [",", ";", "\t", "|"];
/** The header is the first line with a cell "id" among this many characters. */
const HEAD_CHARS = 16_384;
const MAX_BLANK_ROWS = 100_000;

export const isId = (cell: string): boolean => cell.toLowerCase() === "id";

function rowsOf(text: string, from: number, delimiter: string, max: number): SheetRow[] {
  const rows: SheetRow[] = [];
  let [offset, blanks] = [from, 0];
  Papa.parse<string[]>(text.slice(from), {
    delimiter,
    newline: "\n",
    fastMode: false,
    step({ data, errors, meta }, parser) {
      const cells = data.map(bare);
      if (cells.some(Boolean)) rows.push({ cells, offset, misquoted: errors.length > 0 });
      else if (++blanks > MAX_BLANK_ROWS && !/[^\s,;|"]/.test(text.slice(offset))) parser.abort();
      else if (blanks > MAX_BLANK_ROWS) blanks = -Infinity;
      offset = from + meta.cursor;
      if (rows.length > max) parser.abort();
    },
  });
  return rows;
}

/** Each line is read alone, so that a stray quotation mark in a title hides nothing. */
function findHeader(text: string): { offset: number; delimiter: string } | undefined {
  let offset = 0;
  let lone: number | undefined;
  for (const line of text.slice(0, HEAD_CHARS).split("\n")) {
    for (const delimiter of /id/i.test(line) ? DELIMITERS : []) {
      const cells = rowsOf(line, 0, delimiter, 1)[0]?.cells.filter(Boolean) ?? [];
      if (cells.some(isId) && cells.length > 1) return { offset, delimiter };
      if (cells.some(isId)) lone ??= offset;
    }
    offset += line.length + 1;
  }
  return lone === undefined ? undefined : { offset: lone, delimiter: "," };
}

/** Undefined if there is no header. */
export function readSheet(given: string, maxRows: number): Sheet | undefined {
  // Old tools end a file with Ctrl-Z or a zero byte.
  const text = given.slice(0, -4) + given.slice(-4).replaceAll("\x1a", "").replaceAll("\0", "");
  const found = findHeader(text);
  if (!found) return undefined;
  const { offset, delimiter } = found;
  const [header, ...rows] = rowsOf(text, offset, delimiter, maxRows + 1);
  const lines = new Lines(text);
  return {
    delimiter,
    header: header!,
    rows,
    cut: rows.length > maxRows,
    placeOf({ cells, offset: start }, cell = 0) {
      const line = text.slice(start, start + HEAD_CHARS);
      let at = 0;
      for (let i = 0; i <= cell; i++) {
        at = Math.max(line.indexOf((cells[i] ?? "").split('"')[0]!, at), at);
        if (i < cell) at = line.indexOf(delimiter, at + cells[i]!.length) + 1 || at;
      }
      return lines.positionAt(start + at);
    },
  };
}
