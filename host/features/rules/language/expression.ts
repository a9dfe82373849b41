import type { RuleType } from "../vocabulary.js";
import type { Place } from "../read/place.js";
import type { Report } from "../read/report.js";
import type { JsonObject } from "../../../kernel/text/index.js";

export type Literal = number | boolean | string;

/** "slot" is the type of whatever place the mutator stands in. */
export type FieldType = RuleType | "slot";

export interface Field {
  type: FieldType;
  /** An array of that type. */
  many?: boolean;
  /** Leaving it out is an error; or only a warning, because the game tolerates it. */
  need?: "required" | "expected";
  default?: Literal;
  /** The game takes no expression here. */
  literal?: boolean;
  /** Given to a list in this string field, which works all the same. */
  listWarning?: string;
}

/** What a mutator makes of keys that are not among its fields. */
interface Others {
  role: "operands" | "input" | "options";
  type: FieldType;
  /** For hints, completion and the reference. */
  keys?: readonly string[];
  /** Whether the key at this place is one; any is by default. It may warn. */
  accepts?(place: Place, report: Report): boolean;
}

/** What a mutator takes and gives: all that checking needs of it. */
export interface Signature {
  name: string;
  summary: string;
  /** What of its behaviour the community reference does not state. */
  inferred?: string | undefined;
  warning?: string | undefined;
  result: FieldType;
  /** The only slots that a "slot" result can fill. */
  fills?: readonly RuleType[];
  fields: Readonly<Record<string, Field>>;
  others?: Others;
  /** At most one of these fields; exactly one if `required`. */
  oneOf?: { fields: readonly string[]; required?: boolean };
  /** Keys that are allowed, and do nothing. */
  ignored?: readonly string[] | undefined;
  /** The game skips unknown fields here, so they are only warnings. */
  lenient?: boolean | undefined;
  /** A key that the game reads only in this letter case. */
  exactCase?: string | undefined;
  check?(call: Call, report: Report, node: JsonObject): void;
}

export interface Call {
  readonly kind: "call";
  readonly type: RuleType;
  readonly place: Place;
  readonly mutator: Signature;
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

export function childrenOf(expression: Expression): Expression[] {
  if (expression.kind === "list") return expression.items;
  if (expression.kind !== "call") return [];
  const { fields, arrays, others } = expression;
  return [...fields.values(), ...[...arrays.values()].flat(), ...others].sort(
    (a, b) => a.place.offset - b.place.offset,
  );
}
