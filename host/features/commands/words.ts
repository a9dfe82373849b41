export interface Word {
  text: string;
  /** Where it starts in the line, with its quote. */
  start: number;
}

/** Phone keyboards type curly quotes. A quote that is never closed is an ordinary character. */
const WORD = /["“]((?:\\.|[^"“”\\])*)["”](?!\S)|\S+/gs;

export function splitWords(line: string): Word[] {
  return Array.from(line.matchAll(WORD), (match) => ({
    text: match[1]?.replace(/\\(["“”\\])/g, "$1") ?? match[0],
    start: match.index,
  }));
}

/** A line's first word, and the rest. */
export function splitName(line: string): [name: string, rest: string] {
  const text = line.trim();
  const end = text.search(/\s|$/);
  return [text.slice(0, end), text.slice(end).trimStart()];
}

/** The form in which names are compared. */
export function fold(name: string): string {
  return name.normalize().toLowerCase();
}
