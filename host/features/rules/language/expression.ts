import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import type { Path } from "../../../kernel/text/index.js";
import type { RuleType } from "../vocabulary.js";
import type { Mutator } from "./mutator.js";

/** Where something stands in a file. */
export interface Place {
  readonly parent: Place | undefined;
  readonly key: string | number;
  /** Of the value, and of its key. */
  readonly offset: number;
  readonly keyOffset: number;
}

export type Literal = number | boolean | string;

export interface Call {
  readonly kind: "call";
  readonly type: RuleType;
  readonly place: Place;
  readonly mutator: Mutator;
  /** By the names in the mutator's table. */
  readonly fields: Map<string, Expression>;
  readonly arrays: Map<string, Expression[]>;
  /** The operands, options or input under keys of the author's choosing, in the file's order. */
  readonly others: Expression[];
}

/** A rule that has been checked. "nothing" is 0, false or empty. */
export type Expression =
  | Call
  | ({ readonly type: RuleType; readonly place: Place } & (
      | { readonly kind: "nothing" }
      | { readonly kind: "literal"; readonly value: Literal }
      | { readonly kind: "list"; readonly items: Expression[] }
      | { readonly kind: "variable"; readonly name: string }
    ));

export function pathOf(place: Place): Path {
  const path: (string | number)[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

/** Identifies a node for random draws and saved state: FNV-1a of its path, whatever the letter case. */
export function hashOf(place: Place): number {
  if (!place.parent) return 0x811c9dc5 | 0;
  const step = `/${foldCase(String(place.key))}`;
  let hash = hashOf(place.parent);
  for (let i = 0; i < step.length; i++) hash = Math.imul(hash ^ step.charCodeAt(i), 0x01000193);
  return hash;
}

export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === "list") return expression.items;
  if (expression.kind !== "call") return [];
  const { fields, arrays, others } = expression;
  return [...fields.values(), ...[...arrays.values()].flat(), ...others].sort(
    (a, b) => a.place.offset - b.place.offset,
  );
}
