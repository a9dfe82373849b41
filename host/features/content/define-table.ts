import * as z from "zod";
import { fail } from "../../errors.js";
import { LINK_KEY, type LinkTarget } from "../../kernel/patches/index.js";
import { quote } from "../../kernel/text/index.js";
import { ASSETS, type AssetKind } from "./assets/names.js";

/** Rows of one kind, by id, that mods can add to, change and remove. */
export interface Table<Row extends z.ZodType = z.ZodType> {
  /** A mod patches it with `data/NAME.json` or `data/NAME.csv`. */
  readonly name: string;
  readonly description: string;
  /** The schema of a row: an object, or a union of objects. */
  readonly row: Row;
  /** The game's own rows. */
  readonly rows?: Readonly<Record<string, z.input<Row>>>;
  /** Whether players' clients get it. False by default. */
  readonly visible?: boolean;
}

/** Declares a table. Give it to `addContent`. */
export function defineTable<Row extends z.ZodType>(table: Table<Row>): Table<Row> {
  if (!/^[A-Za-z][\w-]{0,63}$/.test(table.name)) {
    fail(
      "bad-option",
      `A table's name is also a file's, so ${quote(String(table.name))} must be one like "foes".`,
    );
  }
  return table;
}

const link = (target: LinkTarget): z.ZodString => z.string().meta({ [LINK_KEY]: target });

/** The schema of a field that holds the id of a row. No patch can leave it naming a row that is not there. */
export function rowRef(table: Table | string): z.ZodString {
  return link({ table: typeof table === "string" ? table : table.name });
}

/** The schema of a field that names an asset, for `content.asset`. No patch can name one that is not there. */
export function assetRef(kind?: AssetKind): z.ZodString {
  return link({ table: ASSETS, kind });
}
