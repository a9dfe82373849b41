import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { normalisePath } from "../../sandbox/paths.js";
import { fail, ModyardError } from "../errors/index.js";
import type { Limits } from "../limits/index.js";
import { quote } from "../text/index.js";
import type { ModSource } from "./host.js";

/** Deflate expands at most about a thousandfold, so no step unpacks much more than 4 MB. */
const STEP_BYTES = 4096;
const encoder = new TextEncoder();

/** Counts a mod's files against the limits, and gives each one's normal path. */
export function fileCounter(limits: Limits): (name: string, bytes: number) => string {
  let files = 0;
  let total = 0;
  return (name, bytes) => {
    if (++files > limits.filesPerMod)
      fail("bad-package", `The mod has more than ${limits.filesPerMod} files (filesPerMod).`);
    if ((total += bytes) > limits.modBytes) {
      fail("bad-package", `The mod's files come to more than ${limits.modBytes} bytes (modBytes).`);
    }
    return normalisePath(name) ?? fail("bad-package", `${quote(name)} lies outside the mod's folder.`);
  };
}

/** Trusts a zip's directory only to refuse early: what each entry really unpacks to is counted too. */
function unzip(zip: Uint8Array, limits: Limits): Map<string, Uint8Array> {
  const count = fileCounter(limits);
  const listed = new Map<string, { path: string; size: number }>();
  unzipSync(zip, {
    filter({ name, originalSize }) {
      const path = count(name, originalSize);
      if (!/[\\/]$/.test(name)) listed.set(name, { path, size: originalSize });
      return false;
    },
  });
  const files = new Map<string, Uint8Array>();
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
      if (final) files.set(path, bytes);
    };
    entry.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < zip.length; at += STEP_BYTES) {
    reader.push(zip.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= zip.length);
  }
  const [missing] = listed.keys();
  if (missing !== undefined) fail("bad-package", `The zip lists ${quote(missing)}, but does not hold it.`);
  return files;
}

/** People zip the mod's folder as often as its contents. */
function withoutWrapper(files: Map<string, Uint8Array>): Map<string, Uint8Array> {
  const manifests = [...files.keys()].filter((path) => /^([^/]+\/)?mod\.json$/i.test(path));
  const wrapper = manifests.length === 1 ? manifests[0]!.slice(0, -"mod.json".length) : "";
  return new Map(
    [...files].flatMap(([path, bytes]) =>
      path.startsWith(wrapper) ? [[path.slice(wrapper.length), bytes]] : [],
    ),
  );
}

/** A mod's files by normal path. Throws `bad-package`. */
export function filesOf(source: ModSource, limits: Limits): Map<string, Uint8Array> {
  if ("unreadable" in source) fail("bad-package", source.unreadable);
  if ("files" in source) {
    const count = fileCounter(limits);
    return new Map(
      Object.entries(source.files).map(([name, content]) => {
        const bytes = typeof content === "string" ? encoder.encode(content) : content;
        return [count(name, bytes.length), bytes];
      }),
    );
  }
  if (source.zip.length > limits.modBytes)
    fail("bad-package", `The zip has more than ${limits.modBytes} bytes (modBytes).`);
  try {
    return withoutWrapper(unzip(source.zip, limits));
  } catch (error) {
    if (error instanceof ModyardError) throw error;
    return fail("bad-package", `The zip is damaged, or is not a zip: ${(error as Error).message}.`);
  }
}
