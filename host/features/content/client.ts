import type { Client, Reply } from "../../kernel/net/index.js";
import { type Asset, assetKey } from "./assets/names.js";
import type { ContentCache } from "./delivery/cache.js";
import { type ContentChange, Replica } from "./delivery/replica.js";
import { referenceIn, type TextValues } from "./locale/catalogue.js";
import { directionOf } from "./locale/language.js";

export type { Asset, ContentCache, ContentChange, TextValues };

/** The content that a player has got from the host so far. It arrives in the background. */
export interface ContentClient {
  /** A visible table's rows by id, in the host's order: always the same object, and empty until they have arrived. */
  rows<Row = unknown>(table: string): Readonly<Record<string, Readonly<Row>>>;
  /** An asset by "mod:path", once it has arrived. */
  asset(name: string): Asset | undefined;
  /** The names of the assets that have arrived. */
  assets(): string[];
  /** A `blob:` URL for an asset. It is released when the asset goes or changes, and when the client closes. */
  url(name: string): string | undefined;
  /** A message in the player's language, by its key or by text that stands for one. Undefined if there is none. */
  text(key: string, values?: TextValues): string | undefined;
  /** The language that the player reads: theirs, or what it falls back to. Undefined if the game has no messages. */
  readonly language: string | undefined;
  readonly direction: "ltr" | "rtl";
  /** Those that the game and its mods have any message in. */
  readonly languages: readonly string[];
  setLanguage(language: string): Promise<Reply>;
  readonly progress: { readonly loadedBytes: number; readonly totalBytes: number };
  /** Resolves when all that the host has told of has arrived, or the client has closed. */
  loaded(): Promise<void>;
  /** Called on every change, and as downloads advance. Gives the function that stops listening. */
  subscribe(listener: (change: ContentChange) => void): () => void;
}

/** In a page, the browser's language holds until one is chosen. A choice outlasts a broken connection. */
function languageSetter({ channel }: Replica, client: Client): ContentClient["setLanguage"] {
  let choice: string | undefined;
  let told = false;
  function tell(): void {
    if (client.status !== "connected") told = false;
    const reading = channel.get("reading");
    if (told || client.status !== "connected" || !reading) return;
    told = true;
    const language = choice ?? (typeof document === "undefined" ? undefined : navigator.language);
    if (language && !reading.chosen) channel.send("language", { language, guess: choice === undefined });
  }
  channel.subscribe(tell);
  client.subscribe(tell);
  tell();
  return async (language) => {
    const reply = await channel.request("language", { language });
    if (reply.ok) choice = language;
    return reply;
  };
}

function viewOf(replica: Replica, client: Client): ContentClient {
  const asset = (name: string): Asset | undefined => replica.assets.get(assetKey(name))?.asset;
  let laidOut = { language: "", direction: "ltr" as ContentClient["direction"] };
  return {
    rows: (table) => replica.rowsOf(table) as never,
    asset,
    assets: () => Array.from(replica.assets.values(), ({ name }) => name),
    url: (name) => replica.urls.of(name, asset(name)),
    text(key, values) {
      const { catalogue, fallbacks } = replica.text;
      const reference = referenceIn(key);
      return catalogue?.text(reference?.key ?? key, fallbacks, { ...reference?.values, ...values });
    },
    get language() {
      return replica.text.catalogue && replica.text.fallbacks[0];
    },
    get direction() {
      const { language = "" } = this;
      if (language !== laidOut.language)
        laidOut = { language, direction: language ? directionOf(language) : "ltr" };
      return laidOut.direction;
    },
    get languages() {
      return replica.channel.get("reading")?.languages ?? [];
    },
    setLanguage: languageSetter(replica, client),
    get progress() {
      return replica.downloads.progress;
    },
    loaded: () => replica.settled(),
    subscribe: (listener) => replica.listeners.add(listener),
  };
}

const byClient = new WeakMap<Client, [Replica, ContentClient]>();

/** A client's content. The first call starts the downloads. `cache` replaces the browser's Cache Storage. */
export function contentOf(client: Client, { cache }: { cache?: ContentCache } = {}): ContentClient {
  if (!byClient.has(client)) {
    const replica = new Replica(client);
    byClient.set(client, [replica, viewOf(replica, client)]);
  }
  const [replica, view] = byClient.get(client)!;
  if (cache) replica.downloads.cache = cache;
  return view;
}
