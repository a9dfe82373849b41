import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import type { Report } from "../read/report.js";
import type { JsonObject } from "../../../kernel/text/index.js";
import type { RuleType } from "../vocabulary.js";
import type { Call, Literal, Place } from "./expression.js";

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
export interface Others {
  role: "operands" | "input" | "options";
  type: FieldType;
  /** For hints, completion and the reference. */
  keys?: readonly string[];
  /** Whether the key at this place is one; any is by default. It may warn. */
  accepts?(place: Place, report: Report): boolean;
}

/** One row of the table that checking, compiling, the JSON Schema and the reference all come from. */
export interface Mutator {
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
  lower(site: Site, graph: Graph): Value;
}

export const required = (type: FieldType): Field => ({ type, need: "required" });
export const expected = (type: FieldType): Field => ({ type, need: "expected" });
export const optional = (type: FieldType): Field => ({ type });
export const arrayOf = (field: Field): Field => ({ ...field, many: true });

export function defaulting(value: Literal): Field {
  return { type: typeof value as RuleType, default: value };
}
