import { Inflate } from "fflate";
import type { Fault } from "../../../../sandbox/fault.js";
import { fail, ModyardError } from "../../../errors.js";
import { crc32 } from "../../text/crc32.js";
import { quote } from "../../text/index.js";
import type { Steps } from "../../wasm-core/instance.js";
import { damaged, zipEntries, type ZipEntry } from "./zip-directory.js";

/** Deflate expands at most about a thousandfold, so no step unpacks much more than 4 MB. */
const STEP_BYTES = 4096;
const CHECK_STEP_BYTES = 512 * 1024;
/**
 * Padding after a stream's end, or a great many tiny blocks, take long and unpack to little. The inflater has no
 * meter, so this one limit is in real time, and far slower than any honest zip.
 */
const GRACE_MS = 1000;
const LEAST_BYTES_PER_MS = 3000;

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};

/** What Finder and Git leave in a folder. */
const LITTER = /(^|[\\/])(__MACOSX|\.git)[\\/]/;
/** What a mod's author would expect to run or be read, unlike the links that tools leave. */
const CODE = /^(?!(.*\/)?(\.|node_modules\/)).*\.(m?[jt]s|[jt]sx|json)$/i;

function checkReadable({ name, isEncrypted, method }: ZipEntry): void {
  if (isEncrypted) fail("bad-package", `${quote(name)} is encrypted. Zip the mod without a password.`);
  if (method === STORED || method === DEFLATED) return;
  const how = OTHER_METHODS[method] ?? `method ${method}`;
  fail(
    "bad-package",
    `${quote(name)} is compressed with ${how}. Zip the mod with Deflate, the usual method.`,
  );
}

function* unpack(entry: ZipEntry, clock: { leftMs: number }): Steps<Uint8Array> {
  const packed = entry.packed();
  const bytes = new Uint8Array(entry.size);
  const wrongSize = (): never =>
    damaged(`${quote(entry.name)} does not unpack to the size that the zip gives for it`);
  let filled = 0;
  const take = (chunk: Uint8Array): void => {
    if (filled + chunk.length > bytes.length) wrongSize();
    bytes.set(chunk, filled);
    filled += chunk.length;
    clock.leftMs += chunk.length / LEAST_BYTES_PER_MS;
  };
  if (entry.method === STORED) take(packed);
  else {
    const inflater = new Inflate(take);
    for (let at = 0; at < packed.length; at += STEP_BYTES) {
      if (clock.leftMs < 0) fail("bad-package", "The zip takes too long to unpack.");
      const startedAt = performance.now();
      try {
        inflater.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
      } catch (error) {
        if (error instanceof ModyardError) throw error;
        damaged(`${quote(entry.name)} cannot be unpacked (${(error as Error).message})`);
      }
      clock.leftMs -= performance.now() - startedAt;
      yield;
    }
  }
  if (filled < bytes.length) wrongSize();
  let crc = 0;
  for (let at = 0; at < bytes.length; at += CHECK_STEP_BYTES) {
    crc = crc32(bytes.subarray(at, at + CHECK_STEP_BYTES), crc);
    yield;
  }
  if (crc !== entry.crc) damaged(`${quote(entry.name)} does not match its checksum (CRC)`);
  return bytes;
}

/** Unpacks nothing until the directory has passed `count`, and no entry to more than the directory says. */
export function* unzip(
  zip: Uint8Array,
  count: (name: string, bytes: number) => string,
  warn: (warning: Fault) => void,
): Steps<Map<string, Uint8Array>> {
  const listed = new Map<string, ZipEntry>();
  for (const entry of zipEntries(zip)) {
    if (LITTER.test(entry.name)) continue;
    const path = count(entry.name, entry.size);
    if (/[\\/]$/.test(entry.name)) continue;
    if (entry.isLink) {
      const message = `${quote(path)} is a symbolic link. Zip the file that it leads to in its place.`;
      if (CODE.test(path)) fail("bad-package", message);
      warn({ code: "bad-package", message: `${message} It was left out.` });
      continue;
    }
    checkReadable(entry);
    if (listed.has(path))
      warn({ code: "bad-package", message: `The zip has ${quote(path)} twice. The later is used.` });
    listed.set(path, entry);
  }
  const guessed = [...listed].flatMap(([path, { nameIsGuessed }]) => (nameIsGuessed ? [quote(path)] : []));
  if (guessed.length > 0) {
    const message = `Names in the zip are not UTF-8, and were read as code page 437: ${guessed.slice(0, 20).join(", ")}. If that is wrong, zip the mod with "modyard bundle".`;
    warn({ code: "guessed-encoding", message });
  }
  const clock = { leftMs: GRACE_MS };
  const files = new Map<string, Uint8Array>();
  for (const [path, entry] of listed) files.set(path, yield* unpack(entry, clock));
  return files;
}
