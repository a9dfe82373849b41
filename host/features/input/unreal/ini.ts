import { parseStruct } from "./struct.js";

/** Where a line stands. `inBase` tells the parent file from the file itself. */
export interface Place {
  readonly inBase: boolean;
  readonly line: number;
  readonly column: number;
}

export interface IniLine extends Place {
  readonly prefix: "" | "." | "+" | "-" | "!";
  /** In lower case. */
  readonly property: string;
  readonly value: string;
}

export interface IniSection {
  /** As first written; empty for lines before any header. */
  readonly name: string;
  readonly lines: IniLine[];
}

const HEADER = /^\[([^\]"{[]+)\]?/;
const ASSIGNMENT = /^(?:([.+!-])\s*)?(\w+)(?:\[\d+\])?\s*(?:=|$)/;

/**
 * Adds a file's lines to `sections`, which are keyed by lower-case name; a section may open many times.
 * Gives false if the file has text, none of which is a header, a setting or a comment.
 */
export function readIni(text: string, inBase: boolean, sections: Map<string, IniSection>): boolean {
  let section: IniSection | undefined;
  let strayText = false;
  const open = (name: string): IniSection => {
    if (!sections.has(name.toLowerCase())) sections.set(name.toLowerCase(), { name, lines: [] });
    return sections.get(name.toLowerCase())!;
  };
  text.split("\n").forEach((raw, index) => {
    // Lines copied from a web page have no-break spaces.
    const line = raw.trim().replaceAll("\u00a0", " ");
    const header = HEADER.exec(line);
    if (header) {
      section = open(header[1]!.trim());
      return;
    }
    const [head, prefix = "", property] = ASSIGNMENT.exec(line) ?? [];
    if (!head || (!head.endsWith("=") && prefix !== "!")) {
      strayText ||= !/^($|;|#|\/\/)/.test(line);
      return;
    }
    (section ??= open("")).lines.push({
      inBase,
      line: index + 1,
      column: raw.length - raw.trimStart().length + 1,
      prefix: prefix as IniLine["prefix"],
      property: property!.toLowerCase(),
      value: line.slice(head.length).trimStart(),
    });
  });
  return section !== undefined || !strayText;
}

export interface IniArray {
  readonly entries: readonly IniLine[];
  /** The `-` lines that matched nothing. */
  readonly idle: readonly IniLine[];
}

/** The engine compares values as text, so `-` and `+` see spacing and field order, but not letter case. */
function identity({ value }: IniLine): string {
  const struct = parseStruct(value);
  return (typeof struct === "string" ? value : struct.text).toLowerCase();
}

/** Applies the prefixes of one array's lines, the parent's first. */
export function buildArray(lines: readonly IniLine[]): IniArray {
  const own = lines.filter(({ inBase }) => !inBase);
  // A saved file repeats the whole list without prefixes, and so owes nothing to its parent.
  const flattened = own.length > 0 && own.every(({ prefix }) => prefix === "");
  const entries = new Set<IniLine>();
  const copies = new Map<string, IniLine[]>();
  const idle: IniLine[] = [];
  for (const line of flattened ? own : lines) {
    if (line.prefix === "!") {
      entries.clear();
      copies.clear();
      continue;
    }
    // This is how an empty list is saved.
    if (line.value === "" || line.value === "()") continue;
    const text = identity(line);
    const same = copies.get(text) ?? [];
    copies.set(text, same);
    if (line.prefix === "-") {
      const removed = same.pop();
      if (removed) entries.delete(removed);
      else idle.push(line);
    } else if (line.prefix !== "+" || same.length === 0) {
      same.push(line);
      entries.add(line);
    }
  }
  return { entries: [...entries], idle };
}
