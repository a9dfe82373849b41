// Mutators that read one number, boolean, event or choice of the game's.
import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import type { RuleMutator } from "../vocabulary.js";
import type { Fact, Facts } from "./facts.js";
import { defaulting, type Mutator, optional } from "./mutator.js";

/** Makes the row for one kind of declaration. */
export type Maker<Kind extends RuleMutator["kind"]> = (
  declared: Extract<RuleMutator, { kind: Kind }>,
  facts: Facts,
) => Omit<Mutator, "name" | "summary">;

export function isOn(g: Graph, fact: Fact): Value {
  const value = g.input(fact);
  return fact.type === "event" ? g.isPresent(value) : g.nonZero(value);
}

export function isOption(g: Graph, fact: Fact, option: string): Value {
  return g.equal(g.input(fact), g.number(fact.options.indexOf(option) + 1));
}

function nameOfChoice(site: Site, g: Graph, fact: Fact): Value {
  return fact.options.reduce(
    (rest, option) => site.texts.select(isOption(g, fact, option), site.texts.literal(option), rest),
    site.texts.literal(""),
  );
}

export const read: Maker<"read"> = ({ fact: name, absent, variant }, facts) => {
  const fact = facts.expect(name, "number", "boolean", "event", "choice");
  if (fact.type === "choice")
    return { result: "string", fields: {}, lower: (site, g) => nameOfChoice(site, g, fact) };
  if (fact.type !== "number") return { result: "boolean", fields: {}, lower: (_site, g) => isOn(g, fact) };
  const other = variant && facts.expect(variant.fact, "number");
  const canBeAbsent = absent !== undefined || Number.isNaN(fact.initial);
  return {
    result: "number",
    fields: {
      ...(canBeAbsent && { Default: defaulting(absent ?? 0) }),
      ...(variant && { [variant.field]: defaulting(false) }),
    },
    lower(site, g) {
      const usual = canBeAbsent ? g.orElse(g.input(fact), site.get("Default")) : g.input(fact);
      return other ? g.select(site.get(variant.field), g.orElse(g.input(other), usual), usual) : usual;
    },
  };
};

export const during: Maker<"during"> = ({ fact: name, stoppingAfter, atMost }, facts) => {
  const fact = facts.expect(name, "event");
  return {
    result: "boolean",
    fields: {
      StartingAt: defaulting(0),
      StoppingAfter: stoppingAfter === undefined ? optional("number") : defaulting(stoppingAfter),
    },
    lower(site, g) {
      // The fact holds the step at which the event began. While it is off that is NaN, which fails every test.
      const age = site.since(g.input(fact));
      const end = site.find("StoppingAfter") ?? g.number(stoppingAfter ?? Infinity);
      const notOver = g.atMost(age, atMost === undefined ? end : g.min(end, g.number(atMost)));
      return site.has("StartingAt") ? g.and(g.atMost(site.get("StartingAt"), age), notOver) : notOver;
    },
  };
};

export const any: Maker<"any"> = ({ fact: name, table: tableName, of }, facts) => {
  const [fact, table] = [facts.expect(name, "boolean", "event"), facts.expect(tableName, "table")];
  return {
    result: "boolean",
    fields: { StartingAt: optional("number"), StoppingAfter: optional("number") },
    check({ fields, mutator }, report) {
      for (const [field, { place }] of fields)
        report.warnKey(place, "no-effect", `${mutator.name} ignores "${field}".`);
    },
    lower: (_site, g) =>
      of.reduce((on, key) => g.or(on, g.less(g.zero, g.input(table, table.keyOf(key)))), isOn(g, fact)),
  };
};

/** Not CD2's: how a rule file hears from a mod's script. */
export function published(facts: Facts): Mutator {
  const fact = facts.published;
  return {
    name: "Published",
    summary: 'What a script gave `rules.publish`, named as "mod-id.fact"; `Default` while there is none.',
    result: "slot",
    fills: ["number", "boolean"],
    fields: { Name: { type: "string", need: "required", literal: true }, Default: optional("slot") },
    lower(site, g) {
      const key = fact.keyOf(site.literal("Name"));
      const value = g.input(fact, key);
      const typed = site.call.type === "boolean" ? g.nonZero(value) : value;
      return g.select(g.nonZero(g.input(fact, key, "present")), typed, site.get("Default"));
    },
  };
}
