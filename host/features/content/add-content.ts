import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import { onListed } from "../../kernel/mods/for-features/listed.js";
import { Watchers } from "../../kernel/mods/for-features/watchers.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import { patchesOf } from "../../kernel/patches/index.js";
import { didYouMean, quote } from "../../kernel/text/index.js";
import { Assets } from "./assets/assets.js";
import { ASSETS } from "./assets/names.js";
import { contentCapability } from "./capability.js";
import type { Content, ContentOptions } from "./content.js";
import { Tables } from "./data/tables.js";
import type { Table } from "./define-table.js";
import { Delivery } from "./delivery/delivery.js";
import { referenceIn } from "./locale/catalogue.js";
import { Translations } from "./locale/translations.js";
import { ModFiles } from "./mod-files.js";

/** What tools need to know of a host's content. */
export interface HostContent {
  content: Content;
  /** Of the capability and its permission. */
  name: string;
  tables: readonly Table[];
  translations: Translations;
}

type Listener = (ids: readonly string[]) => void;

const OPTIONS = ["tables", "assets", "replaceable", "messages", "defaultLanguage"];
const byHost = new WeakMap<BaseHost, HostContent>();

export function hostContentOf(host: BaseHost): HostContent | undefined {
  return byHost.get(host);
}

/** Lets mods with the permission "content" patch the game's tables, and bring assets and translations. */
export function addContent(host: BaseHost, options: ContentOptions = {}): Content {
  if (byHost.has(host)) fail("already-defined", "This host already has content.");
  for (const option of Object.keys(options).filter((given) => !OPTIONS.includes(given))) {
    fail("bad-option", `addContent has no option ${quote(option)}.${didYouMean(option, OPTIONS)}`);
  }
  const kernel = kernelOf(host);
  const patches = patchesOf(host);
  const watchers = new Watchers();
  const listeners = new Set<{ table: string; listener: Listener }>();

  function changed(table: string, ids: readonly string[]): void {
    watchers.mark(table);
    delivery.changed(table, ids);
    for (const entry of [...listeners].filter((one) => one.table === table)) {
      try {
        entry.listener(ids);
      } catch (cause) {
        kernel.warn({
          code: "host-error",
          message: `A listener to ${table} failed: ${String(cause)}`,
          cause,
        });
      }
    }
  }
  function listen(table: string, listener: Listener): Dispose {
    const entry = { table, listener };
    listeners.add(entry);
    return () => void listeners.delete(entry);
  }

  const assets = new Assets(host, options, (names) => changed(ASSETS, names));
  const tables = new Tables(host, options.tables ?? [], assets, changed);
  const translations = new Translations(host, options);
  const delivery = new Delivery(host, tables, assets, translations);
  const languageOf = (player: string): string => delivery.readers.languageOf(player);

  async function read(mod: RunningMod): Promise<void> {
    const files = new ModFiles(mod, patches);
    await assets.read(files);
    await tables.read(files);
    await translations.read(files);
  }
  /** Without the permission, a mod's folders are its own business. */
  function prepare(mod: RunningMod): Promise<void> | void {
    const { name } = offered;
    if (mod.manifest.permissions.includes(name)) translations.labels.read(mod);
    if (mod.has(name)) return read(mod);
    const file = mod.manifest.permissions.includes(name) ? undefined : tables.firstFileOf(mod);
    const message = `To patch a table with this file, add "${name}" to "permissions" in mod.json.`;
    if (file) kernel.warn({ mod: mod.id, code: "not-permitted", message, file });
  }
  onListed.set(
    host,
    (mod) => mod.manifest?.permissions.includes(offered.name) && translations.labels.read(mod),
  );
  const offered = kernel.offerDefault(
    contentCapability(host, { tables, assets, translations, watchers, languageOf }),
  );
  kernel.extend({ prepare, tick: () => watchers.deliver(), close: () => assets.urls.release() });

  const content: Content = {
    rows: (table) => tables.get(table.name).rows as never,
    row: (table, id) => tables.get(table.name).get(id) as never,
    history: (table, id) => tables.get(table.name).history(id),
    conflicts: () => patches.conflicts(),
    watch: (table, listener) => listen(tables.get(table.name).name, listener),
    asset: (asset) => assets.get(asset),
    assets: () => Object.keys(assets.table.rows),
    url: (asset) => assets.urls.of(asset, assets.get(asset)),
    watchAssets: (listener) => listen(ASSETS, listener),
    text(key, { language, player, values } = {}) {
      const reference = referenceIn(key);
      const languages = translations.fallbacksOf(language ?? (player && languageOf(player)));
      const { catalogue } =
        reference && !translations.catalogue.has(reference.key) ? translations.labels : translations;
      return catalogue.text(reference?.key ?? key, languages, { ...reference?.values, ...values }) ?? key;
    },
    languages: () => translations.languages(),
    language: languageOf,
    setLanguage: (player, language) => delivery.readers.choose(player, language),
  };
  byHost.set(host, {
    content,
    get name() {
      return offered.name;
    },
    tables: tables.declared,
    translations,
  });
  return content;
}
