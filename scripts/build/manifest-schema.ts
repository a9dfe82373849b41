import * as z from "zod";
import { API_VERSION, type Manifest, manifestSchema } from "../../host/kernel/mods/reading/manifest.js";

type JsonSchema = z.core.JSONSchema.JSONSchema;

const DESCRIPTIONS: Record<keyof Manifest, string> = {
  id: "The name by which games and other mods know this mod. Its stored data is kept under it.",
  version: 'Three numbers, such as "1.0.0".',
  api: "The version of the mod API that the mod is written for.",
  name: "What players see.",
  description: "What the mod does, for players.",
  icon: "A small PNG, JPEG, GIF, WebP or SVG among the mod's files, shown beside its name.",
  main: "The script that starts the mod; main.ts or main.js by default.",
  rules: "Rule files to apply.",
  permissions: "What the mod asks the game for.",
  dependencies: "Mods that must be running first: version ranges by id, or a list of ids.",
  optionalDependencies: "Mods that start first if they are there: version ranges by id, or a list of ids.",
  conflicts: "Mods that cannot run beside this one: version ranges by id, or a list of ids.",
  group: "Only one mod of a group runs at a time.",
  settings: "Typed values that are saved, and that players can change, by key.",
};

/** The JSON Schema of mod.json, for editors. It suggests these permissions, and allows a game's own. */
export function manifestJsonSchema(
  permissions: readonly (readonly [name: string, sentence: string])[],
): JsonSchema {
  const schema = z.toJSONSchema(manifestSchema, { target: "draft-7", io: "input", unrepresentable: "any" });
  const fields = schema.properties as Record<keyof Manifest, JsonSchema>;
  const text: JsonSchema = { type: "string" };
  // What the reader's preprocessing and its own checks allow, which the zod schema does not show.
  for (const name of ["dependencies", "optionalDependencies", "conflicts"] as const) {
    fields[name] = { anyOf: [fields[name], { type: "array", items: text }] };
  }
  fields.rules = { anyOf: [fields.rules, text] };
  fields.api = { const: API_VERSION };
  fields.version.pattern = String.raw`^v?\d+\.\d+\.\d+([-+].+)?$`;
  fields.permissions.items = {
    anyOf: [...permissions.map(([name, description]) => ({ const: name, description })), text],
  };
  for (const [name, description] of Object.entries(DESCRIPTIONS))
    fields[name as keyof Manifest].description = description;
  return { ...schema, title: "Modyard mod.json", required: ["id", "version", "api"] };
}
