import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import type { ErrorCode } from "../../../errors.js";
import {
  decodeText,
  type Diagnostic,
  didYouMean,
  encodingWarnings,
  type JsonNode,
  type JsonObject,
  Lines,
  parseJson,
  quote,
} from "../../../kernel/text/index.js";
import { pathOf, type Place } from "./place.js";
import { isGroup } from "./nodes.js";

export type RuleSource = string | Uint8Array;

export interface ReadLimits {
  ruleFileBytes: number;
  ruleDepth: number;
}

export interface Member {
  readonly key: string;
  /** The key in lower case. */
  readonly folded: string;
  readonly node: JsonNode;
  readonly place: Place;
}

/** Of errors, and of warnings, so that a hostile file cannot flood its reader. */
const MOST_PROBLEMS = 1000;

const KINDS: Record<JsonNode["type"], string> = {
  object: "an object",
  array: "an array",
  string: "a string",
  number: "a number",
  boolean: "a boolean",
  null: "null",
};

export function describe(node: JsonNode): string {
  return node.type === "string" ? `the string ${quote(node.value)}` : KINDS[node.type];
}

/** What was probably meant by a value that is one slip away from the `wanted` kind. */
function remedy(wanted: string, node: JsonNode): string {
  if (node.type === "string" && /^a (number|boolean)/.test(wanted)) {
    const bare = wanted.startsWith("a number") ? /^-?\d+(\.\d+)?$/ : /^(true|false)$/;
    const text = node.value.trim().toLowerCase();
    return bare.test(text) && text.length < 24 ? ` Write ${text} without quotes.` : "";
  }
  if (node.type === "array") {
    const isWrapped =
      node.items.length === 1 && node.items[0]!.type === "object" && wanted.startsWith("an object");
    return isWrapped ? " Take away the square brackets." : "";
  }
  if (!wanted.startsWith("an array")) return "";
  if (node.type !== "object") return " Put it in square brackets: [ … ].";
  const isByName = node.members.length > 0 && node.members.every((member) => isGroup(member.node));
  return isByName
    ? " List the entries in square brackets, without their keys: [{ … }, { … }]."
    : " Put it in square brackets, even if there is only one: [{ … }].";
}

export function itemPlace(parent: Place, index: number, { offset }: JsonNode): Place {
  return { parent, key: index, offset, keyOffset: offset };
}

/** One JSON file, and the problems found in it. */
export class Report {
  readonly root: JsonObject | undefined;
  readonly top: Place;
  readonly lines: Lines;
  readonly counts = { error: 0, warning: 0 };
  private readonly found: Diagnostic[] = [];

  constructor(source: RuleSource, what: string, limits: ReadLimits) {
    const tooLarge = source.length > limits.ruleFileBytes;
    const decoded = typeof source === "string" || tooLarge ? undefined : decodeText(source);
    const document = tooLarge
      ? undefined
      : parseJson(decoded?.text ?? (source as string), { maxDepth: limits.ruleDepth });
    const offset = document?.root?.offset ?? 0;
    this.top = { parent: undefined, key: "", offset, keyOffset: offset };
    this.lines = document?.lines ?? new Lines("");
    this.found.push(...(decoded ? encodingWarnings(decoded) : []), ...(document?.diagnostics ?? []));
    if (!document) {
      this.refuse(
        "file-too-large",
        `The file is too large: the limit is ${limits.ruleFileBytes.toLocaleString("en-US")} bytes.`,
      );
    } else if (document.root?.type === "object") this.root = document.root;
    else if (document.root)
      this.refuse("wrong-type", `${what} must be an object, not ${describe(document.root)}.`);
  }

  /** In the file's order. */
  get diagnostics(): Diagnostic[] {
    return [...this.found].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  /** An error about the whole file. */
  refuse(code: ErrorCode, message: string): void {
    this.found.push({
      severity: "error",
      code,
      message,
      path: [],
      ...this.lines.positionAt(this.top.offset),
    });
  }

  error(place: Place, code: ErrorCode, message: string): void {
    this.add("error", place, place.offset, code, message);
  }

  errorKey(place: Place, code: ErrorCode, message: string): void {
    this.add("error", place, place.keyOffset, code, message);
  }

  warn(place: Place, code: ErrorCode, message: string): void {
    this.add("warning", place, place.offset, code, message);
  }

  warnKey(place: Place, code: ErrorCode, message: string): void {
    this.add("warning", place, place.keyOffset, code, message);
  }

  mismatch(place: Place, wanted: string, node: JsonNode): void {
    this.error(place, "wrong-type", `Expected ${wanted}, not ${describe(node)}.${remedy(wanted, node)}`);
  }

  /** "Did you mean", which is not worth its time once problems come in floods. */
  hint(word: string, candidates: Iterable<string>): string {
    return this.counts.error + this.counts.warning < MOST_PROBLEMS ? didYouMean(word, candidates) : "";
  }

  /** An object's members. Keys that differ only in letter case are one, unless `exact`, and the last wins. */
  members({ members }: JsonObject, parent: Place, exact = false): Member[] {
    const byKey = new Map<string, Member>();
    for (const { key, keyOffset, node } of members) {
      const folded = exact ? key : foldCase(key);
      const place = { parent, key, offset: node.offset, keyOffset };
      if (byKey.has(folded))
        this.warnKey(place, "duplicate-key", `${quote(key)} is given again. The last one wins.`);
      byKey.set(folded, { key, folded, node, place });
    }
    return [...byKey.values()];
  }

  private add(
    severity: Diagnostic["severity"],
    place: Place,
    offset: number,
    code: ErrorCode,
    message: string,
  ): void {
    const count = ++this.counts[severity];
    if (count > MOST_PROBLEMS + 1) return;
    const problem =
      count > MOST_PROBLEMS
        ? { code: "too-many-problems", message: `Further ${severity}s are not listed.` }
        : { code, message };
    this.found.push({ severity, ...problem, path: pathOf(place), ...this.lines.positionAt(offset) });
  }
}
