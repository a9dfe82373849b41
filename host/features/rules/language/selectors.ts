import type { Graph, Value } from "../compile/graph.js";
import type { Option, Site } from "../compile/site.js";
import type { Report } from "../read/report.js";
import type { Call, Expression } from "./expression.js";
import { arrayOf, expected, type Mutator, optional, required } from "./mutator.js";

const COMPARISONS: Record<string, (g: Graph, a: Value, b: Value) => Value> = {
  "==": (g, a, b) => g.equal(a, b),
  ">=": (g, a, b) => g.atMost(b, a),
  ">": (g, a, b) => g.less(b, a),
  "<=": (g, a, b) => g.atMost(a, b),
  "<": (g, a, b) => g.less(a, b),
};

/** The entry whose index, counted from `from`, is the whole part of `index`; the nearest end outside them. */
export function chooseEntry(site: Site, entries: readonly Expression[], index: Value, from = 0): Value {
  const g = site.graph;
  const options = entries
    .slice(0, -1)
    .map((entry, i): Option => [g.less(index, g.number(from + i + 1)), entry]);
  return site.choose(options, entries.at(-1));
}

export function needsEntries(field: string): (call: Call, report: Report) => void {
  return ({ arrays, place, mutator }, report) => {
    if (arrays.get(field)?.length !== 0) return;
    report.error(place, "invalid-value", `"${field}" of ${mutator.name} needs at least one entry.`);
  };
}

export const selectors: readonly Mutator[] = [
  {
    name: "If",
    summary: "`Then` while the condition holds, and otherwise `Else`.",
    result: "slot",
    fields: { Condition: required("boolean"), Then: required("slot"), Else: required("slot") },
    lower: (site) => site.branch(site.get("Condition"), "Then", "Else"),
  },
  {
    name: "IfFloat",
    summary: "Compares `Value` with the number under an operator, and gives `Then` or `Else`.",
    inferred: "The comparison is exact. With no `Value` it gives `Else`.",
    result: "slot",
    fields: {
      Value: expected("number"),
      ...Object.fromEntries(Object.keys(COMPARISONS).map((sign) => [sign, optional("number")])),
      Then: expected("slot"),
      Else: expected("slot"),
    },
    oneOf: { fields: Object.keys(COMPARISONS), required: true },
    lower(site, g) {
      const sign = Object.keys(COMPARISONS).find((key) => site.has(key))!;
      const holds = site.has("Value") ? COMPARISONS[sign]!(g, site.get("Value"), site.get(sign)) : g.no;
      return site.branch(holds, "Then", "Else");
    },
  },
  {
    name: "Select",
    summary: "The option whose key is the string in `Select`, or else `Default`.",
    inferred: "Letter case is ignored.",
    result: "slot",
    fields: { Select: required("string"), Default: optional("slot") },
    others: { role: "options", type: "slot" },
    lower(site) {
      const key = site.get("Select");
      const options = site.call.others.map((entry): Option => [
        site.texts.has(key, String(entry.place.key)),
        entry,
      ]);
      return site.choose(options, site.call.fields.get("Default"));
    },
  },
  {
    name: "SelectFromArray",
    summary: "The entry at the index in `Select`, rounded and counted from 0.",
    inferred: "Outside the array it gives `Default`, or without one the nearest end.",
    result: "slot",
    fields: { Select: required("number"), Array: arrayOf(required("slot")), Default: optional("slot") },
    check: needsEntries("Array"),
    lower(site, g) {
      const index = g.round(site.get("Select"));
      const entries = site.entries("Array");
      if (!site.has("Default")) return chooseEntry(site, entries, index);
      const options = entries.map((entry, i): Option => [g.equal(index, g.number(i)), entry]);
      return site.choose(options, site.call.fields.get("Default"));
    },
  },
];
