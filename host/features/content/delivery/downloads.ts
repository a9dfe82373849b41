import { fromBase64 } from "../../../kernel/net/base64.js";
import type { ClientChannel } from "../../../kernel/net/index.js";
import { canHash, hashOf } from "../hash.js";
import { type ContentShape, MAX_WANTED, type Parcel } from "../shape.js";
import { browserCache, type ContentCache } from "./cache.js";

interface Download {
  readonly size: number;
  bytes: Uint8Array | undefined;
  filled: number;
  /** "lost" if the host no longer has it, or sent something else. */
  state: "new" | "fetching" | "done" | "lost";
}

const RETRY_MS = 50;
const MAX_PARCEL_BYTES = 2 ** 30;

/** Gets parcels from the cache or the host. One request is under way at a time, so play never waits behind many. */
export class Downloads {
  cache: ContentCache | undefined = browserCache();
  private wanted = new Map<string, Download>();

  constructor(private readonly channel: ClientChannel<ContentShape>) {}

  /** The most urgent first. All others are forgotten. */
  want(parcels: Iterable<Parcel>): void {
    const before = this.wanted;
    this.wanted = new Map();
    for (const [hash, size] of parcels) {
      const state = size >= 0 && size <= MAX_PARCEL_BYTES ? "new" : "lost";
      this.wanted.set(hash, before.get(hash) ?? { size, bytes: undefined, filled: 0, state });
    }
  }

  /** Asks again for what the host did not have, now that it has said something new. */
  retry(): void {
    for (const [hash, { state }] of this.wanted) if (state === "lost") this.wanted.delete(hash);
  }

  bytesOf([hash]: Parcel): Uint8Array | undefined {
    const download = this.wanted.get(hash);
    return download?.state === "done" ? download.bytes : undefined;
  }

  get progress(): { loadedBytes: number; totalBytes: number } {
    const progress = { loadedBytes: 0, totalBytes: 0 };
    for (const { size, filled, state } of this.wanted.values()) {
      progress.loadedBytes += state === "lost" ? size : filled;
      progress.totalBytes += size;
    }
    return progress;
  }

  /** Does a little of the work. False if there is none, or no connection to do it with. */
  async step(): Promise<boolean> {
    const due = [...this.wanted]
      .filter(([, { state }]) => state === "new" || state === "fetching")
      .slice(0, MAX_WANTED);
    const unseen = due.filter(([, { state }]) => state === "new");
    if (unseen.length > 0) await Promise.all(unseen.map(([hash, download]) => this.lookUp(hash, download)));
    if (unseen.length > 0 || due.length === 0) return due.length > 0;
    const reply = await this.channel.request(
      "fetch",
      due.map(([hash, { filled }]) => [hash, filled] as const),
    );
    if (reply.ok)
      await Promise.all(reply.pieces.slice(0, due.length).map((piece, i) => this.take(...due[i]!, piece)));
    else if (reply.reason !== "rate-limited") return false;
    else await new Promise((resolve) => setTimeout(resolve, RETRY_MS * (1 + Math.random())));
    return true;
  }

  private async lookUp(hash: string, download: Download): Promise<void> {
    download.state = "fetching";
    const bytes = canHash() ? await this.useCache((cache) => cache.get(hash)) : undefined;
    if (bytes && (await hashOf(bytes)) === hash)
      Object.assign(download, { bytes, filled: bytes.length, state: "done" });
  }

  private async take(hash: string, download: Download, piece: string | null): Promise<void> {
    const part = piece === null ? undefined : fromBase64(piece);
    const left = download.size - download.filled;
    if (!part || part.length > left || (part.length === 0 && left > 0)) return void (download.state = "lost");
    const bytes = (download.bytes ??= new Uint8Array(download.size));
    bytes.set(part, download.filled);
    download.filled += part.length;
    if (download.filled < download.size) return;
    const checkable = canHash() && hash.length === 64;
    download.state = !checkable || (await hashOf(bytes)) === hash ? "done" : "lost";
    if (checkable && download.state === "done") void this.useCache((cache) => cache.set(hash, bytes));
  }

  /** A cache that is full or forbidden is only slower. */
  private async useCache<Result>(
    work: (cache: ContentCache) => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      return this.cache && (await work(this.cache));
    } catch {
      return undefined;
    }
  }
}
