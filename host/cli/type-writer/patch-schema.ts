/** JSON Schemas of patch files, for editors' completion. */
import type { Table } from "../../features/content/index.js";
import {
  type Fields,
  inputSchemaOf,
  isFields,
  LINK_KEY,
  type LinkTarget,
} from "../../kernel/patches/index.js";

const MAX_LISTED = 1_000;

const NULL = { type: "null" };
const WHEN = {
  description:
    'Applies only while this holds: "mod wasps", "not mod wasps", "setting hard", "setting level >= 3".',
  anyOf: [{ type: "string" }, { type: "array", items: { type: "string" } }],
};
const NOTE = { type: "string" };

const operators = (properties: Fields): Fields => ({
  type: "object",
  properties,
  additionalProperties: false,
  minProperties: 1,
});
const mapFields = (fields: unknown, convert: (value: unknown) => unknown): Fields =>
  Object.fromEntries(Object.entries(fields as Fields).map(([key, value]) => [key, convert(value)]));

/** Every field becomes optional, and takes null or the operators of its type. Where a schema holds itself, anything goes. */
function patchOf(schema: unknown, extra: Fields = {}): unknown {
  if (!isFields(schema) || schema.$ref) return schema && {};
  const { description, anyOf, oneOf, allOf, type, items = {} } = schema;
  const options = anyOf ?? oneOf ?? allOf;
  if (Array.isArray(options)) return { description, anyOf: options.map((option) => patchOf(option, extra)) };
  if (type === "object") {
    const properties = { ...mapFields(schema.properties ?? {}, (field) => patchOf(field)), ...extra };
    const additionalProperties = patchOf(schema.additionalProperties ?? false);
    return { description, anyOf: [{ type, properties, additionalProperties }, NULL] };
  }
  const some = Array.isArray(items) ? {} : { anyOf: [items, { type: "array", items }] };
  const changes = [type].flat().flatMap((one) => {
    if (one === "number" || one === "integer")
      return operators({ $add: { type: "number" }, $multiply: { type: "number" } });
    return one === "array" ? operators({ $append: some, $remove: some }) : [];
  });
  return { description, anyOf: [schema, ...changes, NULL] };
}

export function patchSchemaOf(
  { name, description, row, rows = {} }: Table,
  tables: readonly Table[],
): object {
  // The ids of the game's own rows are offered wherever a field refers to a table.
  const { definitions, $schema, ...own } = JSON.parse(
    JSON.stringify(inputSchemaOf(row)),
    (_key, value: unknown) => {
      if (!isFields(value)) return value;
      const { [LINK_KEY]: link, ...rest } = value;
      const target = tables.find((table) => table.name === (link as LinkTarget | undefined)?.table);
      if (rest.$ref === "#") rest.$ref = "#/definitions/$row";
      return target ? { ...rest, examples: Object.keys(target.rows ?? {}).slice(0, MAX_LISTED) } : rest;
    },
  ) as Fields;
  const patch = { $ref: "#/definitions/$patch" };
  const known = Object.keys(rows)
    .slice(0, MAX_LISTED)
    .map((id) => [id, patch]);
  const group = { $ref: "#/definitions/$group" };
  return {
    $schema,
    title: `Patches of the table "${name}"`,
    description,
    anyOf: [group, { type: "array", items: group }],
    definitions: {
      ...(definitions as Fields | undefined),
      $row: own,
      $patch: patchOf(own, { $when: WHEN, $comment: NOTE }),
      $group: {
        type: "object",
        properties: { $schema: NOTE, $comment: NOTE, $when: WHEN, ...Object.fromEntries(known) },
        additionalProperties: patch,
      },
    },
  };
}
