import { fail } from "../../../errors.js";
import type { BaseHost, RunningMod } from "../../../kernel/mods/index.js";
import { patchesOf } from "../../../kernel/patches/index.js";
import { quote } from "../../../kernel/text/index.js";
import { GAME } from "../assets/names.js";
import type { ModFiles } from "../mod-files.js";
import { Catalogue, type Source } from "./catalogue.js";
import { localeFilesOf } from "./files.js";
import { ManifestLabels } from "./labels.js";
import { compile } from "./icu.js";
import { fallbacksOf, languageCode } from "./language.js";
import { type Messages, messagesIn } from "./messages.js";

export interface TextOptions {
  /** The game's own messages, by language. */
  messages?: Readonly<Record<string, Messages>>;
  /** What every language falls back to. By default "en", or the first of `messages` if that has no English. */
  defaultLanguage?: string;
}

const MAX_LANGUAGES = 100;
const MAX_KEPT_FALLBACKS = 500;

export const notLanguage = (text: string): string =>
  `${quote(text)} is not a language code, such as "es" or "pt-BR".`;

/** The game's and the running mods' messages. */
export class Translations {
  readonly catalogue: Catalogue;
  readonly labels: ManifestLabels;
  readonly defaultLanguage: string;
  /** Rises whenever messages come or go. */
  version = 0;
  private readonly mods = new WeakMap<Source, RunningMod>();
  private readonly fallbacks = new Map<string, readonly string[]>();

  constructor(
    private readonly host: BaseHost,
    { messages = {}, defaultLanguage }: TextOptions,
  ) {
    const { messageChars } = host.limits;
    const codeOf = (name: string): string => languageCode(name) ?? fail("bad-option", notLanguage(name));
    this.defaultLanguage = codeOf(
      defaultLanguage ?? ("en" in messages ? "en" : (Object.keys(messages)[0] ?? "en")),
    );
    this.labels = new ManifestLabels(host.limits, [...this.fallbacksOf(), "en"]);
    this.catalogue = new Catalogue({
      compile,
      placeOf: (source) => this.placeOf(source),
      maxChars: messageChars,
    });
    for (const [name, group] of Object.entries(messages)) {
      const language = codeOf(name);
      const read = Array.from(messagesIn(group, language, messageChars), ({ key, text, problem }) =>
        problem ? fail("bad-option", `The messages in ${quote(name)}: ${problem.message}`) : [key, text],
      );
      const home = language === this.defaultLanguage;
      this.catalogue.add({
        owner: GAME,
        language,
        home,
        messages: Object.fromEntries(read) as Source["messages"],
      });
    }
  }

  placeOf(source: Source): number {
    const mod = this.mods.get(source);
    return mod ? patchesOf(this.host).placeOf(mod) : -1;
  }

  modOf(source: Source): RunningMod | undefined {
    return this.mods.get(source);
  }

  /** Those that have any message, the default first. */
  languages(): string[] {
    const all = Array.from(this.catalogue.sources, ({ language }) => language);
    return [...new Set([this.defaultLanguage, ...all.sort()])];
  }

  /** Text that is no language code gets the default. */
  fallbacksOf(language: string = this.defaultLanguage): readonly string[] {
    let languages = this.fallbacks.get(language);
    if (!languages) {
      if (this.fallbacks.size >= MAX_KEPT_FALLBACKS) this.fallbacks.clear();
      languages = fallbacksOf(languageCode(language) ?? this.defaultLanguage, this.defaultLanguage);
      this.fallbacks.set(language, languages);
    }
    return languages;
  }

  async read(files: ModFiles): Promise<void> {
    const { mod } = files;
    const { localeBytes, messageChars, messagesPerMod } = this.host.limits;
    const byLanguage = new Map<string, Record<string, string>>();
    let count = 0;
    for (const { file, name, language } of localeFilesOf(mod)) {
      if (!language || (byLanguage.size >= MAX_LANGUAGES && !byLanguage.has(language))) {
        const message = language ? `A mod may have ${MAX_LANGUAGES} languages.` : notLanguage(name);
        files.error(() => ({ code: "bad-language", message, file }));
        continue;
      }
      const text = (await files.pause()) ? files.text(file, "localeBytes", localeBytes) : undefined;
      const document = text === undefined ? undefined : files.json(file, text);
      if (!document) continue;
      if (document.root?.type !== "object") {
        const message = 'Expected an object with a text for each key, as in { "hello": "Hola, {name}" }.';
        files.error(() => ({ code: "wrong-type", message, file, ...document.positionOf([]) }));
        continue;
      }
      const messages: Record<string, string> = {};
      for (const { key, path, text, problem } of messagesIn(document.root.value, language, messageChars)) {
        if (++count > messagesPerMod) break;
        if (problem) files.error(() => ({ ...problem, file, ...document.positionOf(path) }));
        else messages[key] = text!;
        if (files.late && !(await files.pause())) return;
      }
      if (count > messagesPerMod) {
        const message = `A mod may have ${messagesPerMod} messages (messagesPerMod). This file and later ones were left out.`;
        files.error(() => ({ code: "over-quota", message, file }));
        break;
      }
      byLanguage.set(language, { ...byLanguage.get(language), ...messages });
    }
    const home = [...this.fallbacksOf(), "en", ...byLanguage.keys()].find((language) =>
      byLanguage.has(language),
    );
    for (const [language, messages] of mod.alive ? byLanguage : []) {
      const source = { owner: mod.id, language, home: language === home, messages };
      const remove = this.catalogue.add(source);
      this.mods.set(source, mod);
      this.version++;
      mod.own(() => {
        remove();
        this.version++;
      });
    }
  }
}
