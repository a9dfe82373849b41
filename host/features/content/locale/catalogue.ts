import { GAME } from "../assets/names.js";

/** What a message's `{placeholders}` are filled with. */
export type TextValues = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Compiled {
  /** Of its placeholders. */
  readonly names: readonly string[];
  /** The work of filling it in, in placeholders. */
  readonly weight: number;
  format(values: TextValues): string;
}

/** The messages that one mod, or the game, has in one language. */
export interface Source {
  readonly owner: string;
  readonly language: string;
  /** Whether it is the language that the owner wrote in, to which its own keys fall back last of all. */
  readonly home: boolean;
  /** By key as written: "name" or "mod:name". */
  readonly messages: Readonly<Record<string, string>>;
}

interface Message {
  readonly source: Source;
  readonly text: string;
  /** Whether the key is one of the source's owner. */
  readonly own: boolean;
  compiled?: Compiled;
}

export interface CatalogueOptions {
  compile(source: string, language: string): Compiled;
  /** Of two translations into one language, that with the higher place wins. */
  placeOf(source: Source): number;
  maxChars: number;
}

/** The owner of the labels of Modyard's own UI. */
export const UI = "modyard";

const REFERENCE = /^@([\w.-]+:[^{]+)(\{.*\})?$/s;
const VALUE_CHARS = 300;

/** "hello" and "game:hello" are one key. */
const plainKey = (key: string): string => (key.startsWith(`${GAME}:`) ? key.slice(GAME.length + 1) : key);
export const ownerOf = (key: string): string | undefined => /^([\w.-]+):(?! |$)/.exec(key)?.[1];

/** Reads text such as `@wasps:stung{"count":2}`, which stands for a message. */
export function referenceIn(text: string): { key: string; values: TextValues } | undefined {
  const [, key, json = "{}"] = (text[0] === "@" && REFERENCE.exec(text)) || [];
  try {
    return key === undefined ? undefined : { key, values: JSON.parse(json) as TextValues };
  } catch {
    return undefined;
  }
}

/** Messages by key and language. The host and each client have one. */
export class Catalogue {
  readonly sources = new Set<Source>();
  private readonly byKey = new Map<string, Message[]>();

  constructor(private readonly options: CatalogueOptions) {}

  /** A mod's key without a colon is its own, as "mod:key", and also translates the game's of that name. */
  add(source: Source): () => void {
    const keys: string[] = [];
    const put = (key: string, message: Message): void => {
      if (!this.byKey.get(key)?.push(message)) this.byKey.set(key, [message]);
      keys.push(key);
    };
    for (const [key, text] of Object.entries(source.messages)) {
      const owner = ownerOf(key);
      const message = { source, text, own: owner === undefined || owner === source.owner };
      put(plainKey(key), message);
      if (owner === undefined && source.owner !== GAME && source.owner !== UI)
        put(`${source.owner}:${key}`, message);
    }
    this.sources.add(source);
    return () => {
      this.sources.delete(source);
      for (const key of keys) {
        const left = this.byKey.get(key)?.filter((message) => message.source !== source) ?? [];
        if (left.length > 0) this.byKey.set(key, left);
        else this.byKey.delete(key);
      }
    };
  }

  /** In any language, or in one of these. */
  has(key: string, languages?: readonly string[]): boolean {
    return (
      this.byKey.get(plainKey(key))?.some(({ source }) => languages?.includes(source.language) ?? true) ??
      false
    );
  }

  /** The message for the first of `languages` that has one. */
  find(key: string, languages: readonly string[]): Compiled | undefined {
    const messages = this.byKey.get(plainKey(key)) ?? [];
    const last = (fits: (message: Message) => boolean): Message | undefined => {
      const { placeOf } = this.options;
      const found = messages.filter(fits);
      return found.length < 2
        ? found[0]
        : found.reduce((a, b) => (placeOf(b.source) >= placeOf(a.source) ? b : a));
    };
    let message: Message | undefined;
    for (const language of languages) message ??= last(({ source }) => source.language === language);
    message ??= last(({ source, own }) => own && source.home);
    return message && (message.compiled ??= this.compile(message));
  }

  /** A value that stands for a message is translated too. `spend` hears the work, and can refuse it. */
  text(
    key: string,
    languages: readonly string[],
    values: TextValues = {},
    spend: (weight: number) => boolean = () => true,
    nested = false,
  ): string | undefined {
    const compiled = this.find(key, languages);
    if (!compiled || !spend(compiled.weight)) return undefined;
    const filled = compiled.names.map((name) => {
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      if (typeof value !== "string") return [name, typeof value === "object" ? undefined : value];
      const inner = nested ? undefined : referenceIn(value);
      const text = inner && this.text(inner.key, languages, inner.values, spend, true);
      return [name, (text ?? value).slice(0, VALUE_CHARS)];
    });
    return compiled.format(Object.fromEntries(filled) as TextValues).slice(0, this.options.maxChars);
  }

  private compile({ text, source }: Message): Compiled {
    const plain = { names: [], weight: 0, format: () => text };
    try {
      return /\{|''/.test(text) ? this.options.compile(text, source.language) : plain;
    } catch {
      return plain;
    }
  }
}
