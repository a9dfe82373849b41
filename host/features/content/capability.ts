import * as z from "zod";
import { type Capability, defineCapability, defineFunction, type Mod } from "../../../sandbox/capability.js";
import { callback } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { Watchers } from "../../kernel/mods/for-features/watchers.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { tableFunctions } from "../../kernel/patches/index.js";
import { quote } from "../../kernel/text/index.js";
import type { Assets } from "./assets/assets.js";
import { GAME, tidyName } from "./assets/names.js";
import { withoutCondition } from "./data/json.js";
import type { Tables } from "./data/tables.js";
import { ownerOf } from "./locale/catalogue.js";
import type { Translations } from "./locale/translations.js";

export interface Parts {
  tables: Tables;
  assets: Assets;
  translations: Translations;
  /** Topics are tables' names. */
  watchers: Watchers;
  languageOf(player: string): string;
}

const FUEL = { placeholder: 600, text: 1_000, language: 10_000 };

const table = z.string().max(64).describe("table");
const key = z.string().max(300).describe("key: The mod's own, or another's as in \"game:hello\".");
const values = z.record(z.string().max(64), z.union([z.string().max(1_000), z.number(), z.boolean()]));
const textOptions = z
  .strictObject({
    values: values.optional(),
    player: z.string().optional().describe("Whose language it is in."),
    language: z.string().max(35).optional().describe("The game's default, unless this or `player` is given."),
  })
  .prefault({})
  .describe("options");

export function contentCapability(host: BaseHost, parts: Parts): Capability {
  const { tables, assets, translations, watchers } = parts;
  const { limits } = host;
  const kernel = kernelOf(host);
  const { catalogue } = translations;

  function fullKey(mod: Mod, given: string): string {
    if (ownerOf(given)) return given;
    return catalogue.has(given) && !catalogue.has(`${mod.id}:${given}`)
      ? `${GAME}:${given}`
      : `${mod.id}:${given}`;
  }

  return defineCapability({
    name: "content",
    description: "Change the game's data, pictures, sounds and translations",
    functions: {
      ...tableFunctions(host, {
        name: table,
        patching:
          "Adds, changes and removes rows, as a file in data/ does. A bad patch is reported, and the rest apply.",
        get: (name) => tables.get(name),
        add(mod, rows, draft) {
          const [patch, value] = withoutCondition(draft.patch);
          const when = value === undefined ? [] : [{ value, locate: () => draft.locate([]) }];
          return tables.add(mod, rows, { ...draft, patch, when });
        },
      }),
      watch: defineFunction({
        description: "Calls the listener at the next tick after any row of the table has changed.",
        args: [table, callback([]).describe("listener")],
        registers: { what: "watchers of tables", max: limits.handlersPerMod },
        handler: (_mod, tableName, listener) =>
          watchers.add(tables.get(tableName).name, () => kernel.request(listener)),
      }),
      asset: defineFunction({
        description:
          "What is known of an asset, or undefined if there is none. A path without a colon is the mod's own.",
        args: [z.string().max(1_000).describe("name")],
        returns: z.object({ name: z.string(), type: z.string(), size: z.number() }).optional(),
        fuel: 1_000,
        handler(mod, written) {
          const full = tidyName(assets.resolve(kernel.full(mod), written));
          const asset = assets.get(full);
          return asset && { name: full, type: asset.type, size: asset.bytes.length };
        },
      }),
      key: defineFunction({
        description:
          "Text that stands for a message. Wherever it is shown, each player sees their own language.",
        args: [key, values.optional().describe("values")],
        returns: z.string(),
        handler(mod, given, filled) {
          const full = fullKey(mod, given);
          if (!catalogue.has(full)) fail("unknown-message", `No locale file has the key ${quote(given)}.`);
          return `@${full}${filled ? JSON.stringify(filled) : ""}`;
        },
      }),
      text: defineFunction({
        description: "A message in one language; the key itself if there is no such message.",
        args: [key, textOptions],
        returns: z.string(),
        fuel: FUEL.text,
        handler(mod, given, { values: filled, player, language }) {
          if (language !== undefined) mod.charge(FUEL.language);
          const languages = translations.fallbacksOf(language ?? (player && parts.languageOf(player)));
          const spend = (weight: number): boolean => (mod.charge(weight * FUEL.placeholder), true);
          return catalogue.text(fullKey(mod, given), languages, filled, spend) ?? given;
        },
      }),
      language: defineFunction({
        description: "A player's language, such as \"pt-BR\"; the game's default if they have chosen none.",
        args: [z.string().describe("player")],
        returns: z.string(),
        handler: (_mod, player) => parts.languageOf(player),
      }),
    },
  });
}
