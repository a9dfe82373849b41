import * as z from "zod";
import { type BaseHost, kernelOf } from "../../../kernel/mods/index.js";
import { type Channel, type Net, netOf, refuse } from "../../../kernel/net/index.js";
import type { Assets } from "../assets/assets.js";
import { ASSETS } from "../assets/names.js";
import type { Tables } from "../data/tables.js";
import type { Source } from "../locale/catalogue.js";
import { languageCode } from "../locale/language.js";
import { notLanguage, type Translations } from "../locale/translations.js";
import { type AssetRow, CONTENT_CHANNEL, type ContentShape, MAX_WANTED, type Parcel } from "../shape.js";
import { ANSWER_BYTES, Depot } from "./depot.js";
import { Pages } from "./pages.js";
import { Readers } from "./readers.js";

/** Packing takes about a tenth of this time, so a table that changes in every tick costs the game little. */
const BYTES_PER_MS = 10_000;
const LEAST_REST_MS = 4;

/** Tells players' clients what content there is, and serves their downloads. With no players it does nothing. */
export class Delivery {
  readonly readers: Readers;
  private readonly net: Net;
  private readonly depot: Depot;
  private readonly channel: Channel<ContentShape>;
  private readonly pages = new Map<string, Pages>();
  private sources: (readonly [Source, Parcel])[] | undefined;
  private sourcesAreStale = true;
  private packing = false;
  private restMs = 0;

  constructor(
    private readonly host: BaseHost,
    tables: Tables,
    assets: Assets,
    private readonly translations: Translations,
  ) {
    const net = (this.net = netOf(host));
    const depot = (this.depot = new Depot(host.limits));
    const readers = (this.readers = new Readers(host, translations));
    for (const { name } of tables.declared.filter(({ visible }) => visible)) {
      this.pages.set(name, new Pages(tables.get(name), depot));
    }
    async function describe(name: string): Promise<AssetRow | undefined> {
      const asset = assets.get(name);
      return asset && { parcel: await depot.pack(asset.bytes), type: asset.type, mod: asset.mod };
    }
    this.pages.set(ASSETS, new Pages(assets.table, depot, describe));
    this.channel = net.channel<ContentShape>(CONTENT_CHANNEL, {
      joined: ({ id }) => void readers.stale.add(id),
      left: ({ id }) => readers.left(id),
      beforeSend: () => this.beforeSend(),
      requests: {
        fetch: {
          payload: z.array(z.tuple([z.string().max(64), z.int().min(0)])).max(MAX_WANTED),
          perSecond: host.limits.downloadBytesPerSecond / ANSWER_BYTES,
          burst: 16,
          handle: (_player, wanted) => depot.fetch(wanted, performance.now()),
        },
        language: {
          payload: z.object({ language: z.string().max(35), guess: z.boolean().optional() }),
          perSecond: 0.5,
          burst: 8,
          handle({ id }, { language, guess }) {
            if (!languageCode(language)) return refuse("bad-language", notLanguage(language));
            readers.choose(id, language, !guess);
          },
        },
      },
    });
    kernelOf(host).extend({ settled: () => net.flushSoon() });
  }

  changed(table: string, ids: readonly string[]): void {
    this.pages.get(table)?.changed(ids);
    this.net.flushSoon();
  }

  private beforeSend(): void {
    const kernel = kernelOf(this.host);
    if (kernel.loading) return this.channel.share("packing", true);
    if (this.readers.refresh()) this.sourcesAreStale = true;
    const isStale = this.sourcesAreStale || [...this.pages.values()].some((pages) => pages.isStale);
    if (isStale && !this.packing) {
      this.packing = true;
      void kernel.track(this.pack());
    }
    this.channel.share("packing", this.packing || undefined);
    if (!this.sources) return;
    for (const player of this.readers.stale) this.tell(player);
    this.readers.stale.clear();
  }

  private async pack(): Promise<void> {
    const { translations, depot } = this;
    const pace = async (bytes: number): Promise<void> => {
      if ((this.restMs += bytes / BYTES_PER_MS) < LEAST_REST_MS) return;
      await new Promise((resolve) => setTimeout(resolve, this.restMs));
      this.restMs = 0;
    };
    try {
      const stale = [...this.pages].filter(([, pages]) => pages.isStale);
      const packed = await Promise.all(stale.map(([, pages]) => pages.pack(pace)));
      stale.forEach(([name], i) => this.channel.share(`table:${name}`, packed[i]));
      if (!this.sourcesAreStale) return;
      this.sourcesAreStale = false;
      const sources = [...translations.catalogue.sources].sort(
        (a, b) => translations.placeOf(a) - translations.placeOf(b),
      );
      const parcels: Parcel[] = [];
      for (const source of sources) parcels.push(await depot.pack(source));
      depot.offer(translations, parcels);
      this.sources = sources.map((source, i) => [source, parcels[i]!]);
      for (const { id } of this.net.players()) this.readers.stale.add(id);
    } catch (cause) {
      kernelOf(this.host).warn({
        code: "host-error",
        message: `Packing content failed: ${String(cause)}`,
        cause,
      });
    } finally {
      this.packing = false;
      this.net.flushSoon();
    }
  }

  private tell(player: string): void {
    const fallbacks = this.readers.fallbacksOf(player);
    const needed = this.sources!.filter(([{ language, home }]) => home || fallbacks.includes(language));
    this.channel.set(player, "reading", {
      fallbacks,
      languages: this.translations.languages(),
      chosen: this.readers.hasChosen(player),
      parcels: needed.map(([, parcel]) => parcel),
    });
  }
}
