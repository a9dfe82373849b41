export interface Word {
  text: string;
  /** Where it starts in the line, with its quote. */
  start: number;
}

/** Phone keyboards type the quotes of their language. A quote that is never closed is an ordinary character. */
const QUOTED = /["“”„＂]((?:\\.|[^"“”„＂\\])*)["“”＂]|«([^«»]*)»|»([^«»]*)«|「([^「」]*)」/.source;
const WORD = new RegExp(`(?:${QUOTED})(?!\\S)|\\S+`, "gs");
const QUOTED_START = new RegExp(`^(?:${QUOTED}|『([^『』]*)』|['‘‚](.+?)['‘’](?!\\S))`, "s");

const insideOf = (match: RegExpMatchArray): string | undefined =>
  match[1]?.replace(/\\(["“”\\])/g, "$1") ??
  match
    .slice(2)
    .find((inner) => inner !== undefined)
    ?.trim();

export function splitWords(line: string): Word[] {
  return Array.from(line.matchAll(WORD), (match) => ({
    text: insideOf(match) ?? match[0],
    start: match.index,
  }));
}

/** What stands in quotes of any kind at the start of a line, and the rest. */
export function quotedStart(line: string): [inside: string, rest: string] | undefined {
  const match = QUOTED_START.exec(line);
  return match ? [insideOf(match)!, line.slice(match[0].length).trimStart()] : undefined;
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
