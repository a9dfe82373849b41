import type { Graph, Value } from "../compile/graph.js";
import { defaulting, type Mutator, optional, required } from "./mutator.js";

type Binary = "add" | "multiply" | "min" | "max" | "and" | "or" | "subtract" | "divide" | "modulo" | "power";

function folding(name: string, type: "number" | "boolean", operation: Binary, summary: string): Mutator {
  return {
    name,
    summary,
    result: type,
    fields: {},
    others: { role: "operands", type },
    lower: (site, g) =>
      site.call.others.map((operand) => site.value(operand)).reduce((a, b) => g[operation](a, b)),
  };
}

function binary(name: string, operation: Binary, summary: string, inferred?: string): Mutator {
  return {
    name,
    summary,
    inferred,
    result: "number",
    fields: { A: required("number"), B: required("number") },
    lower: (site, g) => g[operation](site.get("A"), site.get("B")),
  };
}

function unary(
  name: string,
  apply: (g: Graph, value: Value) => Value,
  summary: string,
  inferred?: string,
): Mutator {
  return {
    name,
    summary,
    inferred,
    result: "number",
    fields: { Value: { ...defaulting(0), need: "expected" } },
    lower: (site, g) => apply(g, site.get("Value")),
  };
}

export const arithmetic: readonly Mutator[] = [
  folding("Add", "number", "add", "The sum of its operands."),
  binary("Subtract", "subtract", "A less B."),
  folding("Multiply", "number", "multiply", "The product of its operands."),
  binary("Divide", "divide", "A over B.", "Dividing by 0 gives 0."),
  binary(
    "Modulo",
    "modulo",
    "What is left of A after dividing by B.",
    "It has the sign of A, and is 0 if B is.",
  ),
  binary("Pow", "power", "A raised to B.", "A negative A with a fractional B gives NaN."),
  folding("Min", "number", "min", "The least of its operands."),
  folding("Max", "number", "max", "The greatest of its operands."),
  unary(
    "Round",
    (g, value) => g.round(value),
    "The nearest whole number.",
    "Halves go up, so -1.5 gives -1.",
  ),
  unary("Ceil", (g, value) => g.ceil(value), "Rounds up."),
  unary("Floor", (g, value) => g.floor(value), "Rounds down."),
  unary("Abs", (g, value) => g.abs(value), "The value without its sign.", "All of it: it is undocumented."),
  {
    name: "Clamp",
    summary: "Keeps the value within whichever bounds are given.",
    inferred: "Where the bounds cross, `Min` wins.",
    result: "number",
    fields: {
      Value: { ...defaulting(0), need: "expected" },
      Min: optional("number"),
      Max: optional("number"),
    },
    lower: (site, g) => g.clamp(site.get("Value"), site.find("Min"), site.find("Max")),
  },
  folding("And", "boolean", "and", "Whether all operands are true. Each is evaluated."),
  folding("Or", "boolean", "or", "Whether any operand is true. Each is evaluated."),
  {
    name: "Not",
    summary: "The opposite.",
    result: "boolean",
    fields: { Value: required("boolean") },
    lower: (site, g) => g.not(site.get("Value")),
  },
  {
    name: "NonZero",
    summary: "Whether the number is other than 0.",
    result: "boolean",
    fields: { Value: required("number") },
    lower: (site, g) => g.nonZero(site.get("Value")),
  },
  {
    name: "Int2String",
    summary: "A whole number as text.",
    inferred: "A fraction is dropped, towards 0.",
    result: "string",
    fields: { Value: required("number") },
    lower: (site) => site.texts.number(site.get("Value"), false),
  },
  {
    name: "Float2String",
    summary: "A number as text.",
    inferred: "It has up to three decimals, and commas between thousands.",
    result: "string",
    fields: { Value: required("number") },
    lower: (site) => site.texts.number(site.get("Value"), true),
  },
  {
    name: "Join",
    summary: "The strings of a list as one, with `Sep` between them.",
    inferred: "The default separator.",
    result: "string",
    fields: { Values: required("list"), Sep: defaulting(" ") },
    lower: (site) => site.texts.join(site.get("Values"), site.get("Sep")),
  },
];
