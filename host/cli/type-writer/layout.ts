/** How generated TypeScript is laid out. */
import { KEYWORDS } from "../../kernel/mods/bridge/catalogue.js";

const COMMENT_COLUMNS = 100;
const INLINE_COLUMNS = 70;

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** Lines between braces. */
export function block(members: readonly string[]): string {
  return members.length === 0 ? "{}" : `{\n${indent(members.join("\n"))}\n}`;
}

/** Members that end in semicolons, on one line if they are short. */
export function braces(members: readonly string[]): string {
  const line = members.join(" ").slice(0, -1);
  return line === "" || line.includes("\n") || line.length > INLINE_COLUMNS ? block(members) : `{ ${line} }`;
}

function wrap(paragraph: string): string[] {
  const lines: string[] = [];
  for (const word of paragraph.trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= COMMENT_COLUMNS) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** `code` under a doc comment, in which each paragraph starts a line. */
export function documented(code: string, ...paragraphs: (string | false | undefined)[]): string {
  const lines = paragraphs.flatMap((text) => (text ? wrap(text.replaceAll("*/", "*\\/")) : []));
  if (lines.length === 0) return code;
  const comment = lines.length === 1 ? `/** ${lines[0]} */` : ["/**", ...lines].join("\n * ") + "\n */";
  return `${comment}\n${code}`;
}

/** Unquoted, a method called `new` would declare a constructor. */
export function propertyName(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) && key !== "new" ? key : JSON.stringify(key);
}

/** The names made fit for one list of parameters. */
export function parameterNames(names: readonly string[]): string[] {
  return names.map((name, i) =>
    names.indexOf(name) < i ? `${name}${i + 1}` : KEYWORDS.has(name) ? `${name}_` : name,
  );
}
