import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import type { RuleType } from "../vocabulary.js";
import type { Field, FieldType, Literal, Signature } from "./expression.js";

/** One row of the table that checking, compiling, the JSON Schema and the reference all come from. */
export interface Mutator extends Signature {
  lower(site: Site, graph: Graph): Value;
}

export const required = (type: FieldType): Field => ({ type, need: "required" });
export const expected = (type: FieldType): Field => ({ type, need: "expected" });
export const optional = (type: FieldType): Field => ({ type });
export const arrayOf = (field: Field): Field => ({ ...field, many: true });

export function defaulting(value: Literal): Field {
  return { type: typeof value as RuleType, default: value };
}
