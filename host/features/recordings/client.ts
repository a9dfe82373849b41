import { fromBase64 } from "../../kernel/net/base64.js";
import type { Client, Reply } from "../../kernel/net/index.js";
import { RECORDINGS_CHANNEL, type RecordingsShape } from "./shape.js";

/** Recordings of mods, for a page to draw. */
export interface RecordingsClient {
  /** The mods that have a recording; undefined if this player may not record. */
  readonly recorded: readonly string[] | undefined;
  /** Starts the mod anew, and records it. */
  start(mod: string): Promise<Reply>;
  discard(mod: string): Promise<Reply>;
  download(mod: string): Promise<Reply<{ file: Uint8Array<ArrayBuffer> }>>;
  subscribe(listener: () => void): () => void;
}

export function recordingsOf(client: Client): RecordingsClient {
  const channel = client.channel<RecordingsShape>(RECORDINGS_CHANNEL);
  return {
    get recorded() {
      return channel.get("recorded");
    },
    start: (mod) => channel.request("start", { mod }),
    discard: (mod) => channel.request("discard", { mod }),
    async download(mod) {
      let file: Uint8Array<ArrayBuffer> | undefined;
      for (let at = 0; !file || at < file.length;) {
        const reply = await channel.request("part", { mod, at });
        if (!reply.ok) return reply;
        const part = fromBase64(reply.base64)!;
        (file ??= new Uint8Array(reply.bytes)).set(part, at);
        at += part.length;
      }
      return { ok: true, file };
    },
    subscribe: (listener) => channel.subscribe(() => listener()),
  };
}
