/** A recording as one file. docs/reference/recording-format.md describes it. */
import { deflateSync, Inflate } from "fflate";
import { joinBytes } from "../../../sandbox/join-bytes.js";
import * as z from "zod";
import { FieldType, WRITABLE } from "../../../sandbox/mailbox.js";
import { fail } from "../../errors.js";
import { crc32 } from "../../kernel/text/crc32.js";
import { describeIssues } from "../../kernel/text/index.js";
import type { Streams } from "./tape.js";

const MAGIC = new TextEncoder().encode("MODYREC\n");
const FORMAT = 1;
const HEAD_BYTES = MAGIC.length + 16;
/** Whatever a game's own limit, no larger recording is read. */
export const MOST_BYTES = 2 ** 29;

/** Names end up in the script that stands for "modyard/mod". */
const name = z.string().regex(/^[a-z$][\w$]*$/i);
const count = z.int().min(0);

const headerSchema = z.object({
  id: z.string(),
  version: z.string(),
  main: z.string(),
  seed: z.string().regex(/^-?\d{1,19}$/),
  startDateMs: z.number(),
  limits: z.record(z.string(), z.number()),
  api: z.array(z.tuple([name, z.array(z.tuple([z.string(), z.string()]).rest(z.unknown()))])),
  /** False if it ended at the limit of its size. */
  whole: z.boolean(),
  files: z.array(z.tuple([z.string(), count])),
  numbers: count,
  texts: z.array(z.string()),
  blobs: z.array(count),
});

export const shapeSchema = z.object({
  keys: z.array(z.string()),
  types: z
    .array(
      z
        .int()
        .min(FieldType.Number)
        .max(2 * WRITABLE),
    )
    .max(16)
    .optional(),
  hasBytes: z.boolean(),
});

export type Recording = Omit<z.output<typeof headerSchema>, "files" | keyof Streams> & {
  files: ReadonlyMap<string, Uint8Array>;
  streams: Streams;
};

export function writeRecording({ files, streams, ...facts }: Recording): Uint8Array {
  const { numbers, texts, blobs } = streams;
  const sizes = {
    files: [...files].map(([path, { length }]) => [path, length]),
    numbers: numbers.length,
    blobs: blobs.map(({ length }) => length),
  };
  const header = new TextEncoder().encode(JSON.stringify({ ...facts, ...sizes, texts }));
  const body = joinBytes([header, new Uint8Array(numbers.buffer), ...files.values(), ...blobs]);
  const packed = deflateSync(body, { level: 1 });
  const file = new Uint8Array(HEAD_BYTES + packed.length);
  file.set(MAGIC);
  file.set(packed, HEAD_BYTES);
  const head = new DataView(file.buffer, MAGIC.length);
  [FORMAT, header.length, body.length, crc32(packed)].forEach((word, i) => head.setUint32(i * 4, word, true));
  return file;
}

const refuse = (why: string): never => fail("bad-recording", why);

/** In pieces, so that a file which lies about its size is stopped early. */
function unpack(packed: Uint8Array, length: number): Uint8Array {
  const body = new Uint8Array(length);
  let at = 0;
  const stream = new Inflate((piece) => {
    body.set(piece, at);
    at += piece.length;
  });
  for (let from = 0; from < packed.length; from += 16_384)
    stream.push(packed.subarray(from, from + 16_384), from + 16_384 >= packed.length);
  return at === length ? body : refuse("The recording is damaged: it is shorter than it says.");
}

/** Throws `bad-recording`. */
export function readRecording(file: Uint8Array): Recording {
  if (!(file instanceof Uint8Array) || MAGIC.some((byte, i) => file[i] !== byte))
    refuse("This is not a recording of a mod.");
  if (file.length < HEAD_BYTES) refuse("The recording is cut short.");
  const head = new DataView(file.buffer, file.byteOffset + MAGIC.length);
  const [format, headerBytes, bodyBytes, checksum] = [0, 1, 2, 3].map((i) => head.getUint32(i * 4, true)) as [
    number,
    number,
    number,
    number,
  ];
  if (format > FORMAT)
    refuse(`The recording has format ${format}, and this Modyard reads up to ${FORMAT}. Update Modyard.`);
  if (bodyBytes > MOST_BYTES)
    refuse(`The recording unpacks to ${bodyBytes} bytes, and the limit is ${MOST_BYTES}.`);
  const packed = file.subarray(HEAD_BYTES);
  if (crc32(packed) !== checksum) refuse("The recording is damaged or cut short: its checksum is wrong.");
  let body: Uint8Array;
  let json: unknown;
  try {
    body = unpack(packed, bodyBytes);
    json = JSON.parse(new TextDecoder().decode(body.subarray(0, headerBytes)));
  } catch {
    return refuse("The recording is damaged: it cannot be unpacked.");
  }
  const { data, error } = headerSchema.safeParse(json);
  if (error) return refuse(`The recording is damaged. ${describeIssues(error.issues.slice(0, 3), json)}`);
  let at = headerBytes;
  const take = (length: number): Uint8Array =>
    (at += length) > body.length
      ? refuse("The recording is damaged: it is shorter than it says.")
      : body.subarray(at - length, at);
  const { files, numbers, texts, blobs, ...facts } = data;
  const stream = new Float64Array(take(numbers * 8).slice().buffer);
  const contents = new Map(files.map(([path, length]) => [path, take(length)]));
  return { ...facts, files: contents, streams: { numbers: stream, texts, blobs: blobs.map(take) } };
}
