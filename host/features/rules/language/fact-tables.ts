// Mutators that read facts which have a value for each name, such as the living enemies of each kind.
import { BUCKET_SECONDS, OP_WINDOW } from "../../../../asm/rules/layout.js";
import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import type { Maker } from "./fact-readers.js";
import type { Fact } from "./facts.js";
import { defaulting, optional, required } from "./mutator.js";
import type { Field } from "./expression.js";

/** How far back a table's rises are remembered: an hour. */
const MOST_BUCKETS = 1800;

interface Keys {
  name?: string;
  names?: string;
}

/** A key of a table, and where a rule is asking for it. No key is the whole table. */
type Asked = readonly [key: string | undefined, where: Value];

function keyFields({ name = "Name", names }: Keys, more: Partial<Field> = {}): Record<string, Field> {
  return {
    [name]: { type: "string", ...more },
    ...(names && { [names]: { type: "list", literal: more.literal } }),
  };
}

function askedOf(site: Site, fact: Fact, { name = "Name", names }: Keys): Asked[] {
  const lists = [name, names].flatMap((field) => (field && site.has(field) ? [site.get(field)] : []));
  if (lists.length === 0) return [[undefined, site.graph.yes]];
  const list = site.texts.list(lists);
  const asked = new Map<string, Value>();
  for (const candidate of site.namesIn(list)) {
    const key = fact.keyOf(candidate);
    asked.set(key, site.graph.or(asked.get(key) ?? site.graph.no, site.texts.has(list, candidate)));
  }
  // Sums are rounded as they go, so their order must not depend on the rest of the file.
  return [...asked].sort(([a], [b]) => (a < b ? -1 : 1));
}

function sumOver(g: Graph, asked: readonly Asked[], amountOf: (key: string | undefined) => Value): Value {
  const amounts = asked.map(([key, where]) => g.select(where, amountOf(key), g.zero));
  return amounts.length === 0 ? g.zero : amounts.reduce((a, b) => g.add(a, b));
}

function anyOf(g: Graph, asked: readonly Asked[], holds: (key: string | undefined) => Value): Value {
  return asked.reduce((any, [key, where]) => g.or(any, g.and(where, holds(key))), g.no);
}

export const has: Maker<"has"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "set");
  return {
    result: "boolean",
    fields: keyFields(declared, { literal: true, ...(!declared.names && { need: "required" }) }),
    lower: (site, g) => anyOf(g, askedOf(site, fact, declared), (key) => g.nonZero(g.input(fact, key))),
  };
};

export const sum: Maker<"sum"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "table");
  return {
    result: "number",
    fields: keyFields(declared, declared.required ? { need: "required" } : {}),
    lower: (site, g) => sumOver(g, askedOf(site, fact, declared), (key) => g.input(fact, key)),
  };
};

export const combine: Maker<"combine"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "samples");
  const keys = keyFields(declared);
  return {
    result: "number",
    fields: { ...keys, Type: defaulting(declared.by), Default: defaulting(0) },
    oneOf: { fields: Object.keys(keys), required: true },
    lower(site, g) {
      const countOf = (key: string | undefined): Value => g.input(fact, key, "count");
      const asked = askedOf(site, fact, declared).map(([key, where]): Asked => [
        key,
        g.and(where, g.less(g.zero, countOf(key))),
      ]);
      const extreme = (part: "min" | "max", start: number): Value =>
        asked.reduce(
          (best, [key, where]) => g.select(where, g[part](best, g.input(fact, key, part)), best),
          g.number(start),
        );
      const count = sumOver(g, asked, countOf);
      const mean = sumOver(g, asked, (key) => g.multiply(g.input(fact, key), g.divide(countOf(key), count)));
      const type = site.get("Type");
      const notLeast = g.select(site.texts.has(type, "Max"), extreme("max", -Infinity), mean);
      const combined = g.select(site.texts.has(type, "Min"), extreme("min", Infinity), notLeast);
      return g.select(g.less(g.zero, count), combined, site.get("Default"));
    },
  };
};

export const recent: Maker<"recent"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "table");
  const plus = declared.plus === undefined ? undefined : facts.expect(declared.plus, "table");
  const keys = keyFields(declared);
  return {
    result: "number",
    fields: { Seconds: required("number"), ...keys },
    check({ fields }, report) {
      for (const key of Object.keys(keys)) {
        const given = fields.get(key);
        const isEmpty =
          given?.kind === "list" ? given.items.length === 0 : given?.kind === "literal" && !given.value;
        if (isEmpty) fields.delete(key);
      }
      const seconds = fields.get("Seconds");
      if (seconds?.kind === "literal" && Number(seconds.value) > MOST_BUCKETS * BUCKET_SECONDS) {
        report.warn(
          seconds.place,
          "game-differs",
          `Only the last ${MOST_BUCKETS * BUCKET_SECONDS} seconds are counted here.`,
        );
      }
    },
    lower(site, g) {
      const seconds = site.get("Seconds");
      const capacity = Math.max(1, g.roomFor(seconds, BUCKET_SECONDS, MOST_BUCKETS));
      return sumOver(g, askedOf(site, fact, declared), (key) => {
        const ring = g.cell(site.nameOf(`risen:${key ?? ""}`), 0, 1 + capacity);
        const risen = g.instruction(OP_WINDOW, [g.input(fact, key, "risen"), seconds, ring], [capacity]);
        return plus ? g.add(risen, g.input(plus, key)) : risen;
      });
    },
  };
};

export const cooldown: Maker<"cooldown"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "table");
  const forced = declared.forced === undefined ? undefined : facts.expect(declared.forced, "set");
  const listWarning = `The game takes one name here. Put a list under "${declared.names}".`;
  const keys = keyFields(declared, { literal: true, ...(declared.names && { listWarning }) });
  return {
    result: "slot",
    fields: {
      ...keys,
      CooldownTime: required("number"),
      ValueDuringCooldown: required("slot"),
      DefaultValue: required("slot"),
    },
    check({ fields, place, mutator }, report) {
      const wanted = Object.keys(keys);
      if (wanted.some((key) => fields.has(key))) return;
      report.error(place, "missing-field", `${mutator.name} needs "${wanted.join('" or "')}".`);
    },
    lower(site, g) {
      const seconds = site.get("CooldownTime");
      const cooling = anyOf(g, askedOf(site, fact, declared), (key) => {
        const lately = g.less(site.since(g.input(fact, key, "roseAt")), seconds);
        return forced ? g.or(lately, g.nonZero(g.input(forced, key))) : lately;
      });
      return site.branch(cooling, "ValueDuringCooldown", "DefaultValue");
    },
  };
};

export const choose: Maker<"choose"> = ({ names = "Names", rarityAt, ...declared }, facts) => {
  const fact = facts.expect(declared.fact, "table");
  const known = declared.known === undefined ? undefined : facts.expect(declared.known, "set");

  function weightOf(site: Site, g: Graph, name: string): Value {
    const key = fact.keyOf(name);
    const inFile = rarityAt && site.numberAt([rarityAt.module, name, rarityAt.field]);
    const assumed = inFile ?? (known ? g.input(known, known.keyOf(name)) : g.one);
    const rarity = g.select(g.nonZero(g.input(fact, key, "present")), g.input(fact, key), assumed);
    return g.max(g.zero, g.divide(g.one, rarity));
  }
  return {
    result: "list",
    fields: { [names]: required("list"), N: defaulting(1), Lock: optional("boolean") },
    lower(site, g) {
      const list = site.get(names);
      const weights = site.namesIn(list).map((name) => [name, weightOf(site, g, name)] as const);
      const draws = g.and(site.active, g.or(site.first, g.not(site.get("Lock"))));
      return site.texts.choose(site.nameOf("drawn"), site.key, draws, list, weights, site.get("N"));
    },
  };
};
