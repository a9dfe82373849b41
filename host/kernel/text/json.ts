import { createScanner } from "jsonc-parser/lib/esm/impl/scanner.js";
import { cleanText } from "./decode.js";
import { type Diagnostic, MAX_DIAGNOSTICS } from "./diagnostic.js";
import { type JsonDocument, type JsonMember, type JsonNode, offsetOf } from "./json-tree.js";
import { Lines } from "./lines.js";
import { quote } from "./printable.js";

/** The scanner's `SyntaxKind`. */
const TOKEN = {
  openBrace: 1,
  closeBrace: 2,
  openBracket: 3,
  closeBracket: 4,
  comma: 5,
  colon: 6,
  null: 7,
  true: 8,
  false: 9,
  string: 10,
  number: 11,
  lineComment: 12,
  blockComment: 13,
  space: 15,
  unknown: 16,
  end: 17,
} as const;

const ESCAPES: Record<string, string> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^['‘’“”„]/, 'Text goes in straight double quotes (").'],
  [/^(true|false|null)$/i, "Write it in lower case."],
  [/^[-+]?\.\d/, "A number needs a digit before its point."],
  [/^\p{L}/u, "Text goes in double quotes."],
  [/^\s/, "That is not an ordinary space."],
];
/** The parser recurses, so no caller may ask for more than a call stack holds. */
const DEEPEST = 1000;

/** Unwinds the parser after an error that it cannot read past. */
class Stop extends Error {}

class Parser {
  readonly diagnostics: Diagnostic[] = [];
  readonly #scanner: ReturnType<typeof createScanner>;
  readonly #path: (string | number)[] = [];
  #token = 0;
  #offset = 0;
  #errors = 0;
  #repeats = 0;

  constructor(
    private readonly lines: Lines,
    private readonly maxDepth: number,
  ) {
    this.#scanner = createScanner(lines.text, false);
  }

  parse(): JsonNode | undefined {
    try {
      this.#next();
      if (this.#at(TOKEN.end)) this.#stop("The file is empty.");
      const root = this.#value();
      if (!this.#at(TOKEN.end)) this.#expected("the end of the file");
      return this.#errors === 0 ? root : undefined;
    } catch (error) {
      if (error instanceof Stop) return undefined;
      throw error;
    }
  }

  #at(token: number): boolean {
    return this.#token === token;
  }

  #next(): void {
    const scanner = this.#scanner;
    const { text } = this.lines;
    do {
      // The scanner would copy white space into a string, one character at a time.
      let start = scanner.getPosition();
      for (let c = text.charCodeAt(start); c === 32 || c === 10 || c === 9;) c = text.charCodeAt(++start);
      scanner.setPosition(start);
      this.#token = scanner.scan();
      this.#offset = start;
      if (this.#at(TOKEN.blockComment) && scanner.getTokenError())
        this.#stop("This comment is never closed.");
    } while (this.#token >= TOKEN.lineComment && this.#token <= TOKEN.space);
  }

  #value(): JsonNode {
    const offset = this.#offset;
    const node = this.#node(offset);
    this.#next();
    return node;
  }

  #node(offset: number): JsonNode {
    switch (this.#token) {
      case TOKEN.openBrace:
        return this.#object(offset);
      case TOKEN.openBracket:
        return this.#array(offset);
      case TOKEN.string:
        return { type: "string", offset, value: this.#string() };
      case TOKEN.number:
        return { type: "number", offset, value: this.#number() };
      case TOKEN.true:
      case TOKEN.false:
        return { type: "boolean", offset, value: this.#at(TOKEN.true) };
      case TOKEN.null:
        return { type: "null", offset, value: null };
      default:
        return this.#expected("a value");
    }
  }

  #number(): number {
    const digits = this.#scanner.getTokenValue();
    if (this.#scanner.getTokenError()) this.#stop("This number ends too soon: a digit must follow.");
    if (digits.length <= 2 && /\d/.test(this.lines.text.charAt(this.#scanner.getPosition()))) {
      this.#stop("A number cannot start with a zero.");
    }
    return Number(digits);
  }

  #string(): string {
    if (!this.#scanner.getTokenError()) return this.#scanner.getTokenValue();
    // The scanner gives up at a raw line break, which real files have.
    const { text } = this.lines;
    const start = this.#offset + 1;
    let end = start;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    if (end >= text.length) this.#stop("This text has no closing quote.");
    this.#scanner.setPosition(end + 1);
    return text.slice(start, end).replace(/\\(u[\da-fA-F]{4}|[^])/g, (whole, escape: string, at: number) => {
      if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
      const meaning = ESCAPES[escape];
      if (meaning === undefined)
        this.#error(`${quote(whole)} is not an escape. Write a backslash as \\\\.`, start + at);
      return meaning ?? whole;
    });
  }

  #array(offset: number): JsonNode {
    const items: JsonNode[] = [];
    this.#open();
    while (!this.#at(TOKEN.closeBracket)) {
      this.#path.push(items.length);
      items.push(this.#value());
      this.#path.pop();
      this.#separator(TOKEN.closeBracket, offset);
    }
    return { type: "array", offset, value: items.map((item) => item.value), items };
  }

  #object(offset: number): JsonNode {
    const value: Record<string, unknown> = {};
    let members: JsonMember[] = [];
    let repeats = false;
    this.#open();
    while (!this.#at(TOKEN.closeBrace)) {
      if (!this.#at(TOKEN.string)) this.#expected('a name in double quotes, or "}"');
      const keyOffset = this.#offset;
      const key = this.#string();
      this.#next();
      if (!this.#at(TOKEN.colon)) this.#expected(`":" after ${quote(key)}`);
      this.#path.push(key);
      if (Object.hasOwn(value, key)) {
        repeats = true;
        if (++this.#repeats <= MAX_DIAGNOSTICS) {
          this.#report(
            "warning",
            "duplicate-key",
            `${quote(key)} is given again. The last one wins.`,
            keyOffset,
          );
        }
      }
      this.#next();
      const node = this.#value();
      this.#path.pop();
      members.push({ key, keyOffset, node });
      if (key !== "__proto__") value[key] = node.value;
      else
        Object.defineProperty(value, key, {
          value: node.value,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      this.#separator(TOKEN.closeBrace, offset);
    }
    if (repeats) members = [...new Map(members.map((member) => [member.key, member])).values()];
    return { type: "object", offset, value, members };
  }

  #open(): void {
    if (this.#path.length >= this.maxDepth) {
      const message = `The file is nested too deeply: the depth limit is ${this.maxDepth} levels.`;
      this.#report("error", "nested-too-deep", message, this.#offset);
      throw new Stop();
    }
    this.#next();
  }

  #separator(close: number, openedAt: number): void {
    if (this.#at(TOKEN.comma)) return this.#next();
    if (this.#at(close)) return;
    const [opener, closer] = close === TOKEN.closeBrace ? "{}" : "[]";
    if (this.#at(TOKEN.end)) {
      this.#stop(
        `The file ends before the "${opener}" of line ${this.lines.positionAt(openedAt).line} is closed.`,
      );
    }
    const startsItem = this.#at(TOKEN.openBrace) || this.#at(TOKEN.openBracket) || this.#at(TOKEN.number);
    const startsNext = this.#at(TOKEN.string) || (close === TOKEN.closeBracket && startsItem);
    if (!startsNext) this.#expected(`"," or "${closer}"`);
    this.#error("A comma is missing before this.", this.#offset);
  }

  #expected(what: string): never {
    if (this.#at(TOKEN.end)) this.#stop(`Expected ${what}, but the file ends.`);
    const { text } = this.lines;
    const found = text.slice(this.#offset, this.#scanner.getPosition());
    const context = found === "-" ? text.slice(this.#offset, this.#offset + 3) : found;
    const hint = this.#at(TOKEN.unknown) ? HINTS.find(([pattern]) => pattern.test(context))?.[1] : undefined;
    const shown = this.#at(TOKEN.string) ? quote(this.#scanner.getTokenValue()) : quote(found);
    return this.#stop(`Expected ${what}, but found ${shown}.${hint ? ` ${hint}` : ""}`);
  }

  #stop(message: string): never {
    this.#error(message, this.#offset);
    throw new Stop();
  }

  #error(message: string, offset: number): void {
    this.#report("error", "bad-json", message, offset);
    if (++this.#errors >= MAX_DIAGNOSTICS) throw new Stop();
  }

  #report(severity: Diagnostic["severity"], code: string, message: string, offset: number): void {
    this.diagnostics.push({
      severity,
      code,
      message,
      path: [...this.#path],
      ...this.lines.positionAt(offset),
    });
  }
}

/**
 * Reads JSON as people write it: with comments, trailing commas, and raw line breaks and tabs in strings.
 * Never throws. `maxDepth` counts nested objects and arrays, the root being 1; it cannot exceed 1,000.
 */
export function parseJson(text: string, { maxDepth = 200 }: { maxDepth?: number } = {}): JsonDocument {
  const lines = new Lines(cleanText(text));
  const parser = new Parser(lines, Math.min(maxDepth, DEEPEST));
  const root = parser.parse();
  return {
    value: root?.value,
    root,
    diagnostics: parser.diagnostics,
    lines,
    positionAt: (offset) => lines.positionAt(offset),
    positionOf: (path, part = "value") => lines.positionAt(root ? offsetOf(root, path, part) : 0),
  };
}
