// A JSON Schema for editors, from the same tables as the checker. It completes and catches slips; since a
// schema cannot ignore letter case, it lets keys that it does not know pass.
import type { Language } from "./language/language.js";
import type { Mutator } from "./language/mutator.js";
import type { Field, FieldType } from "./language/expression.js";
import { EMITTERS, longForm, POOL, RANGE, VARIABLE_TYPES } from "./read/slots.js";
import type { RuleSlot, RuleType } from "./vocabulary.js";

type Schema = Record<string, unknown>;

const TYPES: readonly RuleType[] = ["number", "boolean", "string", "list"];
const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const arrayOf = (items: Schema): Schema => ({ type: "array", items });
const either = (when: Schema, then: Schema, otherwise: Schema): Schema => ({
  if: when,
  then,
  else: otherwise,
});
const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\/]/g, "\\$&");
const anyCase = (text: string): string =>
  escaped(text).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);

function mapValues<From>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => Schema,
): Record<string, Schema> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

function fieldsSchema({ fields, others }: Mutator, slot: RuleType): Schema {
  const valueOf = (type: FieldType): Schema => ref(type === "slot" ? slot : type);
  const fieldOf = ({ type, many, listWarning, default: fallback }: Field): Schema => {
    const value = many ? arrayOf(valueOf(type)) : valueOf(listWarning ? "list" : type);
    return fallback === undefined ? value : { allOf: [value], default: fallback };
  };
  const keys = others?.role === "operands" ? ["A", "B"] : (others?.keys ?? []);
  return {
    properties: {
      ...Object.fromEntries(keys.map((key) => [key, valueOf(others!.type)])),
      ...mapValues(fields, fieldOf),
    },
  };
}

function expressionSchema(type: RuleType, { mutators }: Language): Schema {
  const gives = (mutator: Mutator, result: RuleType): boolean =>
    mutator.result === result || (mutator.result === "slot" && (mutator.fills?.includes(result) ?? true));
  const usable = [...mutators.values()].filter(
    (mutator) => gives(mutator, type) || (type === "list" && mutator.result === "string"),
  );
  const offered = usable.filter(({ warning }) => !warning);
  const names = {
    enum: offered.map(({ name }) => name),
    enumDescriptions: offered.map(({ summary }) => summary),
  };
  const withFields = usable.filter(({ fields, others }) => others || Object.keys(fields).length > 0);
  return {
    type: type === "list" ? ["array", "string", "object", "null"] : [type, "object", "null"],
    ...(type === "list" && { items: ref("list") }),
    properties: {
      Mutate: {
        anyOf: [
          names,
          { type: "string", pattern: `^(${usable.map(({ name }) => anyCase(name)).join("|")})$` },
        ],
      },
      Var: { type: "string", description: "The name of a variable in `Vars`." },
    },
    allOf: withFields.map((mutator) => ({
      if: { type: "object", required: ["Mutate"], properties: { Mutate: { const: mutator.name } } },
      then: fieldsSchema(mutator, type),
    })),
  };
}

function slotSchema(given: RuleSlot): Schema {
  const slot = longForm(given);
  const description = slot.warning ?? slot.description;
  const described = (schema: Schema): Schema => (description ? { description, allOf: [schema] } : schema);
  switch (slot.type) {
    case undefined: {
      const prefixes = Object.entries(slot.prefixes ?? {}).map(([prefix, inner]) => [
        `^${escaped(prefix)}`,
        slotSchema(inner),
      ]);
      const group = {
        type: ["object", "null"],
        ...(slot.fields && { properties: mapValues(slot.fields, slotSchema) }),
        ...(slot.prefixes && { patternProperties: Object.fromEntries(prefixes) }),
        ...(slot.others && !slot.fields && { additionalProperties: slotSchema(slot.others) }),
      };
      return described(slot.or ? either(ref("group"), group, slotSchema(slot.or)) : group);
    }
    case "number":
      return described(
        slot.orBoolean ? either({ type: "boolean" }, {}, ref("numberField")) : ref("numberField"),
      );
    case "boolean":
    case "string":
      return described(ref(`${slot.type}Field`));
    case "list":
    case "ranges":
    case "pool":
      return described(ref(slot.type));
    case "array":
      return described(arrayOf(slotSchema(slot.of)));
    case "raw":
      return described(
        slot.holds === "list" ? arrayOf({ type: "string" }) : slot.holds ? { type: "string" } : {},
      );
    case "any":
      return described({});
    default:
      return described(
        arrayOf(
          slotSchema({
            fields: { ...EMITTERS[slot.type].fields, ...(slot.type === "waves" && { Diversity: "any" }) },
          }),
        ),
      );
  }
}

export function ruleSchema(language: Language): Schema {
  const onField = (type: RuleType): Schema =>
    language.perPlayer ? either({ type: "array" }, arrayOf(ref(type)), ref(type)) : ref(type);
  const variable = {
    type: "object",
    properties: {
      Type: { type: "string", examples: Object.keys(VARIABLE_TYPES) },
      Value: {},
      Watch: ref("booleanField"),
    },
    allOf: Object.entries(VARIABLE_TYPES).map(([name, type]) => ({
      if: { required: ["Type"], properties: { Type: { const: name } } },
      then: { properties: { Value: slotSchema(type) } },
    })),
  };
  const modules = mapValues(language.modules.fields!, slotSchema);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Modyard rule file",
    type: "object",
    allowComments: true,
    allowTrailingCommas: true,
    properties: { ...modules, Vars: { type: "object", additionalProperties: variable } },
    definitions: {
      ...Object.fromEntries(TYPES.map((type) => [type, expressionSchema(type, language)])),
      ...Object.fromEntries(TYPES.slice(0, 3).map((type) => [`${type}Field`, onField(type)])),
      group: {
        type: "object",
        propertyNames: { not: { pattern: `^(${anyCase("Mutate")}|${anyCase("Var")})$` } },
      },
      range: slotSchema(RANGE),
      ranges: either(
        { type: "array" },
        arrayOf(ref("range")),
        either(ref("group"), ref("range"), ref("number")),
      ),
      pool: slotSchema(POOL),
    },
  };
}
