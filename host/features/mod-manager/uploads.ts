import type { Limits } from "../../limits.js";
import { type Refusal, refuse, type Reply } from "../../kernel/net/index.js";
import { fromBase64 } from "../../kernel/net/base64.js";

interface Upload {
  readonly number: number;
  readonly zip: Uint8Array;
  filled: number;
}

/** A longer message would use up a player's `messagesPerSecond` sooner. */
const MESSAGE_CHARS = 16_384;
/** What a request takes beside its base64. */
const ENVELOPE_CHARS = 256;

const LOST = refuse("bad-upload", "The host does not have the whole zip. Send it again.");

/** Zips on their way in, in parts that fit a message. A player has one at a time. */
export class Uploads {
  private readonly byPlayer = new Map<string, Upload>();
  private lastNumber = 0;

  constructor(private readonly limits: Limits) {}

  begin(player: string, bytes: number): Reply<{ upload: number; partBytes: number }> {
    const { uploadBytes, requestChars } = this.limits;
    if (bytes > uploadBytes)
      return refuse("too-large", `A zip may have at most ${uploadBytes} bytes (uploadBytes).`);
    this.byPlayer.set(player, { number: ++this.lastNumber, zip: new Uint8Array(bytes), filled: 0 });
    const chars = Math.min(requestChars, MESSAGE_CHARS) - ENVELOPE_CHARS;
    return { ok: true, upload: this.lastNumber, partBytes: Math.max(Math.floor(chars / 4), 1) * 3 };
  }

  add(player: string, number: number, at: number, base64: string): Reply {
    const upload = this.find(player, number);
    const part = fromBase64(base64);
    if (!upload || !part || at !== upload.filled || at + part.length > upload.zip.length) return LOST;
    upload.zip.set(part, at);
    upload.filled += part.length;
    return { ok: true };
  }

  /** Gives a whole zip to `use`. */
  async with<Answer extends Reply>(
    player: string,
    number: number,
    use: (zip: Uint8Array) => Promise<Answer>,
  ): Promise<Answer | Refusal> {
    const upload = this.find(player, number);
    return upload && upload.filled === upload.zip.length ? use(upload.zip) : LOST;
  }

  /** Without `number`, whichever the player has. */
  discard(player: string, number?: number): void {
    if (number === undefined || this.find(player, number)) this.byPlayer.delete(player);
  }

  private find(player: string, number: number): Upload | undefined {
    const upload = this.byPlayer.get(player);
    return upload?.number === number ? upload : undefined;
  }
}
