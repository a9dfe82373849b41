/** The frame of a save, which docs/games/saves.md describes. The records inside it are save-records.ts's. */
import * as z from "zod";
import { fail } from "../../errors.js";
import { crc32 } from "../text/crc32.js";

const MAGIC = "MODYSAVE";
const SAVE_FORMAT = 1;
/** Where the numbers after the magic stand. */
const AT = { format: 8, headerBytes: 12, bodyBytes: 16, header: 20 };
const CRC_BYTES = 4;
/** The most that a save's records may come to, unpacked. */
export const MAX_SAVE_BYTES = 2 ** 30;

/** A mod that was loaded when a save was made. */
export interface SavedMod {
  id: string;
  version: string;
}

const headerSchema = z.object({
  mods: z.array(z.object({ id: z.string(), version: z.string() })),
  records: z.int().min(0),
  bytes: z.int().min(0).max(MAX_SAVE_BYTES),
});

export type SaveHeader = z.output<typeof headerSchema>;

export interface SaveFile {
  header: SaveHeader;
  body: Uint8Array;
}

export function damagedSave(why: string): never {
  return fail("save-damaged", `The save is damaged: ${why}.`);
}

export function frameSave(header: SaveHeader, body: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const json = encoder.encode(JSON.stringify(header));
  const bodyBytes = body.reduce((sum, { length }) => sum + length, 0);
  const bytes = new Uint8Array(AT.header + json.length + bodyBytes + CRC_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode(MAGIC));
  view.setUint32(AT.format, SAVE_FORMAT, true);
  view.setUint32(AT.headerBytes, json.length, true);
  view.setUint32(AT.bodyBytes, bodyBytes, true);
  let at = AT.header;
  for (const part of [json, ...body]) {
    bytes.set(part, at);
    at += part.length;
  }
  view.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

/** A copy, since the caller may use its buffer again while the save is being read. */
export function saveBytes(given: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(given))
    return new Uint8Array(given.buffer, given.byteOffset, given.byteLength).slice();
  if (given instanceof ArrayBuffer) return new Uint8Array(given).slice();
  return fail("bad-option", "A save is the Uint8Array that `await host.save()` gives.");
}

/** Checks all of a save against its checksum, and unpacks nothing. Throws `save-damaged` or `save-newer`. */
export function openSave(bytes: Uint8Array): SaveFile {
  if (!MAGIC.startsWith(String.fromCharCode(...bytes.subarray(0, MAGIC.length)))) {
    fail("save-damaged", "This is not a Modyard save, or its start is damaged.");
  }
  if (bytes.length < AT.header + CRC_BYTES) damagedSave("it is cut short");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const format = view.getUint32(AT.format, true);
  const bodyAt = AT.header + view.getUint32(AT.headerBytes, true);
  const crcAt = bytes.length - CRC_BYTES;
  const missing = bodyAt + view.getUint32(AT.bodyBytes, true) - crcAt;
  if (view.getUint32(crcAt, true) !== crc32(bytes.subarray(0, crcAt))) {
    damagedSave(missing > 0 ? `it is cut short by ${missing} bytes` : "it does not match its checksum");
  }
  if (format > SAVE_FORMAT) {
    fail(
      "save-newer",
      `The save has the newer format ${format}, and this Modyard reads ${SAVE_FORMAT}. Update Modyard.`,
    );
  }
  if (format !== SAVE_FORMAT || missing !== 0) damagedSave("its first bytes do not describe it");
  try {
    const header = headerSchema.parse(
      JSON.parse(new TextDecoder().decode(bytes.subarray(AT.header, bodyAt))),
    );
    return { header, body: bytes.subarray(bodyAt, crcAt) };
  } catch {
    return damagedSave("its header is not valid");
  }
}

/** The mods that a save was made with. Throws `save-damaged` or `save-newer`. */
export function readSave(bytes: Uint8Array | ArrayBuffer): { mods: SavedMod[] } {
  return { mods: openSave(saveBytes(bytes)).header.mods };
}
