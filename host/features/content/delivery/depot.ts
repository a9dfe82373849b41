import type { Limits } from "../../../limits.js";
import { toBase64 } from "../../../kernel/net/base64.js";
import { Allowance, refuse, type Reply } from "../../../kernel/net/index.js";
import { hashOf } from "../hash.js";
import type { Parcel } from "../shape.js";

/** Small enough that the game's own messages never wait long behind one answer. */
export const ANSWER_BYTES = 65_536;

const encoder = new TextEncoder();

/** The bytes that players may download, by hash. Nothing else can be asked for. */
export class Depot {
  private readonly packed = new WeakMap<object, Promise<Parcel>>();
  private readonly bytesOf = new WeakMap<Parcel, Uint8Array>();
  private readonly shelves = new Map<unknown, readonly Parcel[]>();
  private readonly offered = new Map<string, { bytes: Uint8Array; count: number }>();
  private readonly allowance: Allowance;

  constructor({ hostDownloadBytesPerSecond }: Limits) {
    this.allowance = new Allowance(
      hostDownloadBytesPerSecond,
      Math.max(hostDownloadBytesPerSecond / 8, ANSWER_BYTES),
    );
  }

  /** Bytes as they are, and anything else as JSON. One object is packed once. */
  pack(content: object): Promise<Parcel> {
    let packing = this.packed.get(content);
    if (!packing) {
      const bytes = content instanceof Uint8Array ? content : encoder.encode(JSON.stringify(content));
      packing = hashOf(bytes).then((hash) => {
        const parcel = [hash, bytes.length] as const;
        this.bytesOf.set(parcel, bytes);
        return parcel;
      });
      this.packed.set(content, packing);
    }
    return packing;
  }

  /** Offers these parcels in place of those that `owner` offered before. */
  offer(owner: unknown, parcels: readonly Parcel[]): void {
    for (const parcel of parcels) {
      const entry = this.offered.get(parcel[0]) ?? { bytes: this.bytesOf.get(parcel)!, count: 0 };
      this.offered.set(parcel[0], entry);
      entry.count++;
    }
    for (const [hash] of this.shelves.get(owner) ?? [])
      if (--this.offered.get(hash)!.count === 0) this.offered.delete(hash);
    this.shelves.set(owner, parcels);
  }

  fetch(wanted: readonly (readonly [string, number])[], nowMs: number): Reply<{ pieces: (string | null)[] }> {
    let room = ANSWER_BYTES;
    const pieces: (Uint8Array | undefined)[] = [];
    for (const [hash, from] of wanted) {
      if (room === 0) break;
      pieces.push(this.offered.get(hash)?.bytes.subarray(from, from + room));
      room -= pieces.at(-1)?.length ?? 0;
    }
    if (!this.allowance.take(nowMs, ANSWER_BYTES - room))
      return refuse("rate-limited", "The host is busy. Wait a moment.");
    return { ok: true, pieces: pieces.map((piece) => (piece ? toBase64(piece) : null)) };
  }
}
