import type { Limits } from "../../../limits.js";
import type { ModPackage } from "../../../kernel/mods/index.js";
import { isFields } from "../../../kernel/patches/index.js";
import { decodeText, parseJson } from "../../../kernel/text/index.js";
import { Catalogue, referenceIn } from "./catalogue.js";
import { compile } from "./icu.js";
import { localeFilesOf } from "./files.js";
import { messagesIn } from "./messages.js";

const MAX_MODS = 1_000;

/** The messages that manifests name, so that the manager can name a mod that is off, or not yet installed. */
export class ManifestLabels {
  readonly catalogue: Catalogue;
  private readonly known = new Map<string, { files: WeakRef<object>; removals: (() => void)[] }>();

  constructor(
    private readonly limits: Limits,
    private readonly preferred: readonly string[],
  ) {
    this.catalogue = new Catalogue({ compile, placeOf: () => 0, maxChars: limits.messageChars });
  }

  read({ id, manifest, files }: Pick<ModPackage, "id" | "manifest" | "files">): void {
    if (!manifest || this.known.get(id)?.files.deref() === files) return;
    const texts = [manifest, ...Object.values(manifest.settings)].flatMap(
      (one) => Object.values(one) as unknown[],
    );
    const wanted = new Set(
      texts.flatMap((text) => (typeof text === "string" && referenceIn(text)?.key) || []),
    );
    const byLanguage = new Map<string, Record<string, string>>();
    let bytesLeft = wanted.size > 0 ? this.limits.localeBytes : -1;
    for (const { file, language } of localeFilesOf({ files })) {
      if (!language || (bytesLeft -= files.get(file)!.length) < 0) continue;
      const { value } = parseJson(decodeText(files.get(file)!).text, { maxDepth: 24 });
      const isWanted = (key: string): boolean =>
        wanted.has(`${id}:${key}`) || (wanted.has(key) && key.startsWith(`${id}:`));
      const messages = byLanguage.get(language) ?? {};
      for (const { key, text } of messagesIn(
        isFields(value) ? value : {},
        language,
        this.limits.messageChars,
        isWanted,
      )) {
        if (text !== undefined) messages[wanted.has(key) ? key : `${id}:${key}`] = text;
      }
      byLanguage.set(language, messages);
    }
    const home = [...this.preferred, ...byLanguage.keys()].find((language) => byLanguage.has(language));
    this.forget(id);
    if (this.known.size >= MAX_MODS) this.forget(this.known.keys().next().value!);
    const removals = [...byLanguage].map(([language, messages]) =>
      this.catalogue.add({ owner: id, language, home: language === home, messages }),
    );
    this.known.set(id, { files: new WeakRef(files), removals });
  }

  private forget(id: string): void {
    for (const remove of this.known.get(id)?.removals ?? []) remove();
    this.known.delete(id);
  }
}
