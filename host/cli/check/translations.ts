import {
  compile,
  fallbacksOf,
  GAME,
  type HostContent,
  localeFilesOf,
  ownerOf,
} from "../../features/content/index.js";
import { referenceIn, type Source, UI } from "../../features/content/index.js";
import type { Fault, ModPackage } from "../../kernel/mods/index.js";
import {
  decodeText,
  didYouMean,
  type JsonNode,
  MAX_DIAGNOSTICS,
  parseJson,
  quote,
} from "../../kernel/text/index.js";
import { defaultLabels } from "../../ui/base/labels.js";

const LISTED = 5;
/** Labels whose names come from the game or its mods. */
const OPEN_LABEL = /^(refusal|fault|permission|rarity|equipment|key)\./;

function* keysIn(node: JsonNode | undefined, base = ""): Generator<[key: string, offset: number]> {
  for (const { key, keyOffset, node: inner } of node?.type === "object" ? node.members : []) {
    if (inner.type === "object") yield* keysIn(inner, `${base}${key.trim()}.`);
    else yield [base + key.trim(), keyOffset];
  }
}

function placeholdersOf(text: string): readonly string[] {
  return text.includes("{") ? compile(text, "en").names : [];
}

/** Every owner's messages in the language that it wrote them in, by "owner:key". */
function originalsOf(sources: Iterable<Source>): Map<string, string> {
  const originals = new Map(
    Object.entries(defaultLabels).map(([key, text]) => [`${UI}:${key}`, text as string]),
  );
  for (const { owner, messages } of [...sources].filter(({ home }) => home)) {
    for (const [key, text] of Object.entries(messages)) {
      const full = ownerOf(key) ? key : `${owner}:${key}`;
      if (ownerOf(full) === owner && (ownerOf(key) || !originals.has(`${GAME}:${key}`)))
        originals.set(full, text);
    }
  }
  return originals;
}

/** Warnings for one loaded mod: what its languages lack, and keys and placeholders that match nothing. */
export function translationFaults({ translations }: HostContent, mod: ModPackage): Fault[] {
  const { catalogue } = translations;
  const own = [...catalogue.sources].filter(({ owner }) => owner === mod.id);
  const originals = originalsOf(catalogue.sources);
  const owners = new Set([...originals.keys()].map(ownerOf));
  const fullKey = (key: string): string =>
    ownerOf(key) ? key : `${originals.has(`${GAME}:${key}`) ? GAME : mod.id}:${key}`;
  /** Whether it is a message that its mod wrote under a key that the game has too. */
  const isShared = (full: string): boolean =>
    [...catalogue.sources].some(
      ({ owner, home, messages }) =>
        home && owner === ownerOf(full) && Object.hasOwn(messages, full.slice(owner.length + 1)),
    );
  const faults: Fault[] = [];

  for (const { file, language } of localeFilesOf(mod)) {
    const source = own.find((one) => one.language === language);
    const document = source && parseJson(decodeText(mod.files.get(file)!).text);
    // A file that only rewords the game means every key so. One with messages of its own may have hit one by chance.
    const hasOwnMessages =
      language === translations.defaultLanguage &&
      Object.keys(source?.messages ?? {}).some((key) => ownerOf(fullKey(key)) === mod.id);
    for (const [key, offset] of keysIn(document?.root)) {
      const [text, full] = [source!.messages[key], fullKey(key)];
      if (typeof text !== "string" || faults.length >= MAX_DIAGNOSTICS) continue;
      const place = { file, ...document!.positionAt(offset) };
      const original = originals.get(full);
      const isOpen = ownerOf(full) === UI && OPEN_LABEL.test(full.slice(UI.length + 1));
      if (original === undefined && owners.has(ownerOf(full)) && !isOpen && !isShared(full)) {
        const known = [...originals.keys()].map((one) => (ownerOf(key) ? one : one.replace(/^[^:]*:/, "")));
        faults.push({
          code: "unknown-message",
          message: `${quote(key)} translates no message.${didYouMean(key, known)}`,
          ...place,
        });
      }
      if (hasOwnMessages && !ownerOf(key) && ownerOf(full) === GAME) {
        const message = `${quote(key)} also replaces the game's message of that name. Write ${quote(`${mod.id}:${key}`)} for yours alone, or ${quote(full)} for the game's.`;
        faults.push({ code: "bad-message", message, ...place });
      }
      const names = placeholdersOf(original ?? text);
      const stray = placeholdersOf(text).find((name) => !names.includes(name));
      if (stray === undefined) continue;
      const message = `${quote(key)} has the placeholder {${stray}}, which the original has not.${didYouMean(stray, names)}`;
      faults.push({ code: "bad-message", message, ...place });
    }
  }

  for (const { language, messages, home } of own) {
    // A language must be whole for the mod itself, and for whoever else it has begun to translate.
    const begun = new Set([mod.id, ...Object.keys(messages).map((key) => ownerOf(fullKey(key)))]);
    if (home && language === translations.defaultLanguage) continue;
    const tried = fallbacksOf(language);
    const isMissing = (key: string): boolean => begun.has(ownerOf(key)) && !catalogue.has(key, tried);
    const isOwn = (key: string): number => Number(ownerOf(key) === mod.id);
    const missing = [...originals.keys()].filter(isMissing).sort((a, b) => isOwn(b) - isOwn(a));
    if (missing.length === 0) continue;
    const more = missing.length > LISTED ? ` and ${missing.length - LISTED} more` : "";
    const names = missing.slice(0, LISTED).map((key) => quote(key.replace(`${mod.id}:`, "")));
    const { file } = localeFilesOf(mod).find((one) => one.language === language)!;
    faults.push({
      code: "missing-translation",
      message: `Not translated into ${language}: ${names.join(", ")}${more}.`,
      file,
    });
  }
  return [...faults, ...strayReferences(mod, (key) => catalogue.has(key), [...originals.keys()])];
}

/** Text such as "@wasps:name" in the mod's manifest, data and scripts, where the mod has no such message. */
function strayReferences({ id, files }: ModPackage, has: (key: string) => boolean, known: string[]): Fault[] {
  const faults: Fault[] = [];
  for (const [file, bytes] of files) {
    if (!/^(mod\.json|data\/.*\.(jsonc?|[ct]sv)|.*\.m?[jt]sx?)$/i.test(file)) continue;
    for (const [i, line] of decodeText(bytes).text.split("\n").entries()) {
      for (const { 1: text, index } of line.matchAll(
        /(?<=^|["',;\t])(@[\w.-]{1,64}:[\w.-]{1,200})(?=$|["',;\t{])/g,
      )) {
        const { key } = referenceIn(text!)!;
        if (ownerOf(key) !== id || has(key) || faults.length >= MAX_DIAGNOSTICS) continue;
        const message = `No locale file has the key ${quote(key)}.${didYouMean(key, known)}`;
        faults.push({ code: "unknown-message", message, file, line: i + 1, column: index + 1 });
      }
    }
  }
  return faults;
}
