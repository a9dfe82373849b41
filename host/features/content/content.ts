import type * as z from "zod";
import type { Dispose } from "../../../sandbox/index.js";
import type { Conflict, RowChange } from "../../kernel/patches/index.js";
import type { AssetOptions } from "./assets/assets.js";
import type { Asset } from "./assets/names.js";
import type { Table } from "./define-table.js";
import type { TextValues } from "./locale/catalogue.js";
import type { TextOptions } from "./locale/translations.js";

export interface ContentOptions extends AssetOptions, TextOptions {
  tables?: readonly Table[];
}

/** The game's side of content: its tables, assets and messages, with what every running mod has done to them. */
export interface Content {
  /**
   * A table's rows by id: the game's first, and then those of mods in load order. It is a plain object, always the
   * same one, that is kept up to date. A row is frozen, and is replaced when it changes.
   */
  rows<Row extends z.ZodType>(table: Table<Row>): Readonly<Record<string, Readonly<z.output<Row>>>>;
  /** One row, by its id in any letter case. Use it for an id that a player or a mod chose. */
  row<Row extends z.ZodType>(table: Table<Row>, id: string): Readonly<z.output<Row>> | undefined;
  /** What mods have changed in a row, in the order applied. The last to name a field set it. */
  history(table: Table, id: string): RowChange[];
  /** The fields that mods set to different values, where the later does not depend on the earlier. */
  conflicts(): Conflict[];
  /** Hears which rows were added, changed or removed: once for each load, unload, reload, setting or tick. */
  watch(table: Table, listener: (ids: readonly string[]) => void): Dispose;

  /** An asset by "mod:path". The game's own are "game:path", or just the path. */
  asset(name: string): Asset | undefined;
  /** The names of all assets. */
  assets(): string[];
  /** A `blob:` URL for an asset. It is released when the asset goes or changes. */
  url(name: string): string | undefined;
  /** Hears which assets came, changed or went. */
  watchAssets(listener: (names: readonly string[]) => void): Dispose;

  /**
   * A message in a language, or in a player's. The key is the game's, or "mod:key", or text that stands for one
   * ("@mod:key"). Where there is no such message, it gives `key` itself.
   */
  text(key: string, options?: { language?: string; player?: string; values?: TextValues }): string;
  /** Those that have any message, the default first. */
  languages(): string[];
  /** The language that a player has chosen, or else the default. */
  language(player: string): string;
  /** False if the player has not joined. Throws for text that is no language code. */
  setLanguage(player: string, language: string): boolean;
}
