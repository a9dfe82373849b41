import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { fail } from "../../../errors.js";
import { quote } from "../../text/index.js";

/** Deflate expands at most about a thousandfold, so no step unpacks much more than 4 MB. */
const STEP_BYTES = 4096;
/**
 * Padding after a stream's end, or a great many tiny blocks, take long and unpack to little. The inflater has no
 * meter, so this one limit is in real time, and far slower than any honest zip.
 */
const GRACE_MS = 1000;
const LEAST_BYTES_PER_MS = 3000;

/** Trusts a zip's directory only to refuse early: what each entry really unpacks to is counted too. */
export function unzip(
  zip: Uint8Array,
  count: (name: string, bytes: number) => string,
): Map<string, Uint8Array> {
  const listed = new Map<string, { path: string; size: number }>();
  unzipSync(zip, {
    filter({ name, originalSize }) {
      const path = count(name, originalSize);
      if (!/[\\/]$/.test(name)) listed.set(name, { path, size: originalSize });
      return false;
    },
  });
  const files = new Map<string, Uint8Array>();
  let deadlineMs = performance.now() + GRACE_MS;
  const reader = new Unzip((entry) => {
    const { path, size } = listed.get(entry.name) ?? {};
    if (path === undefined || size === undefined) return;
    listed.delete(entry.name);
    const bytes = new Uint8Array(size);
    let filled = 0;
    entry.ondata = (error, chunk, final) => {
      if (error) throw error;
      if (filled + chunk.length > size || (final && filled + chunk.length < size)) {
        fail("bad-package", `${quote(entry.name)} does not unpack to the size that the zip gives for it.`);
      }
      bytes.set(chunk, filled);
      filled += chunk.length;
      deadlineMs += chunk.length / LEAST_BYTES_PER_MS;
      if (final) files.set(path, bytes);
    };
    entry.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < zip.length; at += STEP_BYTES) {
    if (performance.now() > deadlineMs) fail("bad-package", "The zip takes too long to unpack.");
    reader.push(zip.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= zip.length);
  }
  const [missing] = listed.keys();
  if (missing !== undefined) fail("bad-package", `The zip lists ${quote(missing)}, but does not hold it.`);
  return files;
}
