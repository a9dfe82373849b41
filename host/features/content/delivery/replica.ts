import type { Client, ClientChannel } from "../../../kernel/net/index.js";
import { Listeners } from "../../../kernel/net/listeners.js";
import { type Asset, assetKey, ASSETS } from "../assets/names.js";
import { Urls } from "../assets/urls.js";
import { Catalogue, type Source } from "../locale/catalogue.js";
import { type AssetRow, CONTENT_CHANNEL, type ContentShape, type PageRow, type Parcel } from "../shape.js";
import { Downloads } from "./downloads.js";

/** What has changed. With all of it empty, only the progress has. */
export interface ContentChange {
  /** By table, the ids of the rows that came, changed or went. */
  readonly tables: Readonly<Record<string, readonly string[]>>;
  /** The names of the assets that came, changed or went. */
  readonly assets: readonly string[];
  /** Whether the language or any message has changed. */
  readonly text: boolean;
}

const MAX_MESSAGE_CHARS = 100_000;
const editionOf = (parcels: readonly Parcel[]): string => parcels.map(([hash]) => hash).join();

/** A client's copy of the host's content. A table, or the text, changes only when all of it has arrived. */
export class Replica {
  readonly channel: ClientChannel<ContentShape>;
  readonly downloads: Downloads;
  readonly listeners = new Listeners<[ContentChange]>();
  readonly tables = new Map<string, { edition: string; rows: Record<string, unknown> }>();
  readonly assets = new Map<string, { name: string; hash: string; asset: Asset }>();
  readonly urls = new Urls();
  text: { edition: string; fallbacks: readonly string[]; catalogue?: Catalogue } = {
    edition: "",
    fallbacks: [],
  };
  private readonly parsed = new WeakMap<Uint8Array, unknown>();
  private waiting: (() => void)[] = [];
  private busy = false;
  private again = false;

  constructor(private readonly client: Client) {
    this.channel = client.channel<ContentShape>(CONTENT_CHANNEL);
    this.downloads = new Downloads(this.channel);
    const wake = (): void => void this.work();
    this.channel.subscribe(wake);
    client.subscribe(wake);
    queueMicrotask(wake);
  }

  rowsOf(table: string): Record<string, unknown> {
    if (!this.tables.has(table)) this.tables.set(table, { edition: "", rows: {} });
    return this.tables.get(table)!.rows;
  }

  settled(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      void this.work();
    });
  }

  private async work(): Promise<void> {
    this.again = true;
    if (this.busy) return;
    this.busy = true;
    try {
      while (this.again || (await this.downloads.step()) || this.again) {
        if (this.again) this.downloads.retry();
        this.again = false;
        await this.catchUp();
      }
    } finally {
      this.busy = false;
    }
    const { status } = this.client;
    if (status === "closed") this.urls.release();
    if (status === "closed" || (status === "connected" && !this.channel.get("packing"))) {
      for (const resolve of this.waiting.splice(0)) resolve();
    }
  }

  private async catchUp(): Promise<void> {
    if (this.channel.state.size === 0) return;
    const reading = this.channel.get("reading");
    const listed = [...this.channel.state].flatMap(([key, parcels]) =>
      key.startsWith("table:") ? [[key.slice("table:".length), parcels as readonly Parcel[]] as const] : [],
    );
    const changed = listed.map(([name, parcels]) => [name, this.takeTable(name, parcels)] as const);
    const files = this.rowsOf(ASSETS) as Record<string, AssetRow>;
    this.downloads.want([
      ...(reading?.parcels ?? []),
      ...listed.flatMap(([, parcels]) => parcels),
      ...Object.values(files).map(({ parcel }) => parcel),
    ]);
    const assets = this.takeAssets(files);
    const text = reading !== undefined && (await this.takeText(reading.parcels, reading.fallbacks));
    const tables = Object.fromEntries(changed.filter(([name, ids]) => name !== ASSETS && ids.length > 0));
    this.listeners.notify({ tables, assets, text });
  }

  /** Undefined until all have arrived. */
  private read<Content>(parcels: readonly Parcel[]): Content[] | undefined {
    const all = parcels.map((parcel) => this.downloads.bytesOf(parcel));
    if (!all.every((bytes) => bytes !== undefined)) return undefined;
    return all.map((bytes) => {
      if (!this.parsed.has(bytes)) this.parsed.set(bytes, JSON.parse(new TextDecoder().decode(bytes)));
      return this.parsed.get(bytes) as Content;
    });
  }

  private takeTable(name: string, parcels: readonly Parcel[]): string[] {
    const rows = this.rowsOf(name);
    const table = this.tables.get(name)!;
    const pages = table.edition === editionOf(parcels) ? undefined : this.read<PageRow[]>(parcels);
    if (!pages) return [];
    table.edition = editionOf(parcels);
    const before = new Map(Object.entries(rows));
    const changed: string[] = [];
    for (const id of before.keys()) delete rows[id];
    for (const [id, row] of pages.flat().sort((a, b) => a[2] - b[2] || a[3] - b[3])) {
      const old = before.get(id);
      const isSame = old === row || JSON.stringify(old) === JSON.stringify(row);
      if (id !== "__proto__") rows[id] = isSame ? old : row;
      if (!isSame) changed.push(id);
      before.delete(id);
    }
    return [...changed, ...before.keys()];
  }

  /** An asset that is being replaced stays until its successor has arrived. */
  private takeAssets(files: Readonly<Record<string, AssetRow>>): string[] {
    const changed: string[] = [];
    const present = new Set<string>();
    for (const [key, { name, hash }] of this.assets) {
      if (!Object.hasOwn(files, name) && this.assets.delete(key)) changed.push(name);
      else if (files[name]!.parcel[0] === hash) present.add(name);
    }
    for (const [name, { parcel, type, mod }] of Object.entries(files)) {
      const bytes = present.has(name) ? undefined : this.downloads.bytesOf(parcel);
      if (!bytes) continue;
      this.assets.set(assetKey(name), { name, hash: parcel[0], asset: { bytes, type, ...(mod && { mod }) } });
      changed.push(name);
    }
    this.urls.release(changed);
    return changed;
  }

  private async takeText(parcels: readonly Parcel[], fallbacks: readonly string[]): Promise<boolean> {
    const edition = `${fallbacks.join()} ${editionOf(parcels)}`;
    const sources = edition === this.text.edition ? undefined : this.read<Source>(parcels);
    if (!sources) return false;
    let catalogue: Catalogue | undefined;
    if (sources.length > 0) {
      const { compile } = await import("../locale/icu.js");
      catalogue = new Catalogue({
        compile,
        placeOf: (source) => sources.indexOf(source),
        maxChars: MAX_MESSAGE_CHARS,
      });
      for (const source of sources) catalogue.add(source);
    }
    this.text = { edition, fallbacks, catalogue };
    return true;
  }
}
