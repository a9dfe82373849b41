/** A save's records: one JSON line each, in gzip. Both directions leave the game its turns. */
import { fail, ModyardError } from "../../errors.js";
import { escapeKey, MAX_KEY_CHARS, PARCELS, unescapeKey } from "./format.js";
import { damagedSave, frameSave, MAX_SAVE_BYTES, openSave, type SavedMod } from "./save-file.js";
import type { Records, StoredRecord } from "./store.js";
import { pacer } from "./timing.js";

/** Gzip expands at most about a thousandfold, and a browser unpacks all of a piece at once. */
const STEP_BYTES = 4_096;

async function* chunksOf<Chunk>(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

async function gather(stream: ReadableStream<Uint8Array>): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(stream)) chunks.push(chunk);
  return chunks;
}

export async function packSave(
  mods: SavedMod[],
  pages: AsyncIterable<readonly StoredRecord[]>,
): Promise<Uint8Array<ArrayBuffer>> {
  const header = { mods, records: 0, bytes: 0 };
  const gzip = new CompressionStream("gzip");
  const writer = gzip.writable.getWriter();
  const feed = async (): Promise<void> => {
    for await (const page of pages) {
      const lines = new TextEncoder().encode(page.map((record) => `${JSON.stringify(record)}\n`).join(""));
      header.records += page.length;
      header.bytes += lines.length;
      if (header.bytes > MAX_SAVE_BYTES)
        fail("over-quota", "The store holds over 1 GiB, which is too much for a save.");
      if (lines.length > 0) await writer.write(lines);
    }
    await writer.close();
  };
  const [body] = await Promise.all([gather(gzip.readable), feed()]);
  return frameSave(header, body);
}

function isRecord(value: unknown): value is StoredRecord {
  if (!Array.isArray(value) || value.length !== 3 || value.some((part) => typeof part !== "string"))
    return false;
  const [space, key] = value as StoredRecord;
  if (!/^[ -~]+$/.test(space)) return false;
  if (space === PARCELS) return /^[\t -~]*$/.test(key);
  const plain = unescapeKey(key);
  return plain.length <= MAX_KEY_CHARS && escapeKey(plain) === key;
}

function unpacking(body: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (source) =>
      at < body.length ? source.enqueue(body.slice(at, (at += STEP_BYTES))) : source.close(),
  });
  return pieces.pipeThrough(new DecompressionStream("gzip"));
}

/** All of a save's records, each as `convert` makes it. Rejects with `save-damaged` or `save-newer`. */
export async function unpackSave(
  bytes: Uint8Array,
  convert = (record: StoredRecord) => record,
): Promise<Records> {
  const { header, body } = openSave(bytes);
  const records: Records = new Map();
  const left = { ...header };
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const pace = pacer();
  let unfinished = "";
  try {
    for await (const chunk of chunksOf(unpacking(body))) {
      if ((left.bytes -= chunk.length) < 0) break;
      const lines = decoder.decode(chunk, { stream: true }).split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      for (const line of lines) {
        const record: unknown = JSON.parse(line);
        if (!isRecord(record)) damagedSave(`record ${header.records - left.records + 1} is not valid`);
        const [space, key, text] = convert(record);
        records.set(space, (records.get(space) ?? new Map<string, string>()).set(key, text));
        left.records--;
      }
      await pace();
    }
  } catch (error) {
    if (error instanceof ModyardError) throw error;
    damagedSave("its records cannot be unpacked");
  }
  if (left.bytes !== 0 || left.records !== 0 || unfinished)
    damagedSave("it does not hold what its header says");
  return records;
}
