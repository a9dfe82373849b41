import type { Diagnostic, Path } from "./diagnostic.js";
import type { Lines, Position } from "./lines.js";

interface Node<Type extends string, Value> {
  readonly type: Type;
  /** Where the value starts in `lines.text`. */
  readonly offset: number;
  /** The plain value, with everything inside it. */
  readonly value: Value;
}

export interface JsonMember {
  readonly key: string;
  readonly keyOffset: number;
  readonly node: JsonNode;
}

export interface JsonObject extends Node<"object", Record<string, unknown>> {
  /** In the file's order. A repeated key appears once: at its first place, with its last value. */
  readonly members: readonly JsonMember[];
}

export interface JsonArray extends Node<"array", unknown[]> {
  readonly items: readonly JsonNode[];
}

export type JsonNode =
  | JsonObject
  | JsonArray
  | Node<"string", string>
  | Node<"number", number>
  | Node<"boolean", boolean>
  | Node<"null", null>;

export interface JsonDocument {
  /** Undefined, like `root`, exactly when `diagnostics` holds an error. */
  readonly value: unknown;
  readonly root: JsonNode | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly lines: Lines;
  positionAt(offset: number): Position;
  /** Of the value at `path`, or of its key. Where the path leads nowhere, of the last value that it reaches. */
  positionOf(path: Path, part?: "key" | "value"): Position;
}

export function offsetOf(root: JsonNode, path: Path, part: "key" | "value"): number {
  let node = root;
  let keyOffset = root.offset;
  for (const step of path) {
    const member = node.type === "object" ? node.members.find(({ key }) => key === String(step)) : undefined;
    const next = node.type === "array" && typeof step === "number" ? node.items[step] : member?.node;
    if (!next) return node.offset;
    node = next;
    keyOffset = member?.keyOffset ?? next.offset;
  }
  return part === "key" ? keyOffset : node.offset;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
