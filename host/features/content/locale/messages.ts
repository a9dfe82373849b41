/** Reads and checks the messages of a locale file, or of the game. */
import type { Fault } from "../../../../sandbox/fault.js";
import { isFields } from "../../../kernel/patches/index.js";
import { type Path, quote } from "../../../kernel/text/index.js";
import { compile } from "./icu.js";

/** Text by key. An object inside is a group, whose name and a dot go before its keys. */
export interface Messages {
  readonly [key: string]: string | Messages;
}

export interface Read {
  key: string;
  path: Path;
  /** Absent if it cannot be used. */
  text?: string;
  problem?: Fault;
}

const KEY_CHARS = 200;
const MAX_WEIGHT = 400;
const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [/MISSING_OTHER/, 'A plural or a select needs a case "other".'],
  [/CLOSING_BRACE/, 'A "{" is never closed.'],
  [/EMPTY_ARGUMENT|MALFORMED/, "Write a placeholder as {name}, and a brace that is only text as '{'."],
  [/ARGUMENT_TYPE/, "After a name and a comma comes number, date, time, plural, selectordinal or select."],
  [/DUPLICATE/, "A case is given twice."],
  [/SELECT|PLURAL/, "Write the cases as in {count, plural, one {# bat} other {# bats}}."],
];

function problemIn(text: string, language: string, maxChars: number): string | undefined {
  if (text.length > maxChars)
    return `It has ${text.length} characters, and the limit (messageChars) is ${maxChars}.`;
  if (!text.includes("{")) return undefined;
  // Otherwise the rest of the message would be quoted text, and no value would show.
  if (/\p{L}'\{[^']*$/u.test(text) || /\p{L}'\{[^']*\p{L}'\p{L}/u.test(text)) {
    return "An apostrophe before { makes it plain text. Write two apostrophes, or ’.";
  }
  try {
    return compile(text, language).weight > MAX_WEIGHT ? "It has too many placeholders." : undefined;
  } catch (error) {
    const code = (error as Error).message;
    return EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1] ?? `It is not an ICU message (${code}).`;
  }
}

/** An empty text or null is one that is not translated yet, and is passed over. */
export function* messagesIn(
  group: object,
  language: string,
  maxChars: number,
  isWanted: (key: string) => boolean = () => true,
  base: string[] = [],
): Generator<Read> {
  for (const [name, value] of Object.entries(group) as [string, unknown][]) {
    const path = [...base, name];
    const key = path.map((step) => step.trim()).join(".");
    const refused = (code: string, why: string): Read => ({
      key,
      path,
      problem: { code, message: `${quote(key)}: ${why}` },
    });
    if (name[0] === "$" || value === "" || value === null) continue;
    if (key.length > KEY_CHARS || /\{|^__proto__$/.test(key)) {
      yield refused("bad-message", `A key has at most ${KEY_CHARS} characters, and no "{".`);
    } else if (isFields(value)) yield* messagesIn(value, language, maxChars, isWanted, path);
    else if (!isWanted(key)) continue;
    else if (typeof value !== "string")
      yield refused("wrong-type", "A message must be text, in double quotes.");
    else {
      const problem = problemIn(value, language, maxChars);
      yield problem ? refused("bad-message", problem) : { key, path, text: value };
    }
  }
}
