import * as z from "zod";
import { ModyardError } from "../../errors.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { toBase64 } from "../../kernel/net/base64.js";
import { type Channel, netOf, type Player, type Refusal, refuse } from "../../kernel/net/index.js";
import type { Recordings } from "./recordings.js";
import { RECORDINGS_CHANNEL, type RecordingsShape } from "./shape.js";

const PART_BYTES = 384 * 1024;
const mod = z.string().max(200);

/** Lets players record and download. Gives the function to call when the list of recordings has changed. */
export function openChannel(
  host: BaseHost,
  recordings: Recordings,
  mayRecord: (player: string) => boolean,
): () => void {
  const players = new Set<string>();
  const downloads = new Map<string, { mod: string; file: Uint8Array }>();
  const show = (id: string, on: Channel<RecordingsShape>): void =>
    on.set(id, "recorded", mayRecord(id) === true ? recordings.list() : undefined);

  const restricted =
    <Payload extends { mod: string }, Answer>(act: (payload: Payload, player: string) => Answer) =>
    ({ id }: Player, payload: Payload): Answer | Refusal => {
      if (mayRecord(id) !== true) return refuse("not-allowed", "You may not record mods.");
      const known = [...host.mods().map((status) => status.id), ...recordings.list()];
      if (!known.includes(payload.mod)) return refuse("unknown-mod", "There is no such mod.");
      try {
        return act(payload, id);
      } catch (error) {
        if (error instanceof ModyardError) return { ok: false, reason: error.code, message: error.message };
        throw error;
      }
    };

  function part(
    { mod: id, at }: { mod: string; at: number },
    player: string,
  ): { ok: true; base64: string; bytes: number } | Refusal {
    if (at === 0) downloads.set(player, { mod: id, file: recordings.file(id) });
    const download = downloads.get(player);
    if (download?.mod !== id)
      return refuse("no-recording", "The download was replaced by another. Try again.");
    if (at + PART_BYTES >= download.file.length) downloads.delete(player);
    return {
      ok: true,
      base64: toBase64(download.file.subarray(at, at + PART_BYTES)),
      bytes: download.file.length,
    };
  }

  const channel: Channel<RecordingsShape> = netOf(host).channel<RecordingsShape>(RECORDINGS_CHANNEL, {
    joined({ id }, opened) {
      players.add(id);
      show(id, opened);
    },
    left: ({ id }) => void (players.delete(id), downloads.delete(id)),
    requests: {
      start: {
        payload: z.object({ mod }),
        perSecond: 1,
        handle: restricted((given) => recordings.start(given.mod)),
      },
      discard: { payload: z.object({ mod }), handle: restricted((given) => recordings.discard(given.mod)) },
      part: { payload: z.object({ mod, at: z.int().min(0) }), perSecond: 100, handle: restricted(part) },
    },
  });
  return () => players.forEach((id) => show(id, channel));
}
