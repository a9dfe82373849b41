import type { Table } from "../../features/content/index.js";
import { block, documented, propertyName } from "./layout.js";
import { type Context, textOf } from "./schema-types.js";

export const TABLE_TYPE_NAMES = ["Tables", "TableInputs", "TablePatch"];

const PATCH = `/** A change to a value: a new one, null to remove it, an operator, or changes to its fields. */
export type TablePatch<Value> = null | (Value extends number
  ? Value | { $add?: number; $multiply?: number }
  : Value extends readonly (infer Item)[]
    ? Value | { $append?: Item | readonly Item[]; $remove?: Item | readonly Item[] }
    : Value extends object
      ? { [Key in keyof Value]?: TablePatch<Value[Key]> }
      : Value);`;

const generics = "<Name extends keyof Tables>";
const WHEN = "{ $when?: string | readonly string[] }";

/** What the schemas of the content capability cannot say: a table's name decides the type of its rows. */
export const TABLE_SIGNATURES: Record<string, { generics: string; leading: string[]; result?: string }> = {
  rows: { generics, leading: ["table: Name"], result: "Record<string, Tables[Name]>" },
  row: { generics, leading: ["table: Name"], result: "Tables[Name] | undefined" },
  history: { generics, leading: ["table: Name"] },
  watch: { generics, leading: ["table: Name"] },
  patch: {
    generics,
    leading: ["table: Name", `patches: Record<string, null | (TablePatch<TableInputs[Name]> & ${WHEN})>`],
  },
};

export function tableTypes(tables: readonly Table[], context: Context): string {
  const members = (side: "input" | "output"): string =>
    block(
      tables.map(({ name, description, row }) =>
        documented(`${propertyName(name)}: ${textOf(context.typeOf(row, side))};`, description),
      ),
    );
  return [
    documented(`export interface Tables ${members("output")}`, "The rows of the game's tables."),
    documented(
      `export interface TableInputs ${members("input")}`,
      "The same as they are written, before defaults.",
    ),
    PATCH,
  ].join("\n\n");
}
