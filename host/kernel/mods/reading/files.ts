import type { Fault } from "../../../../sandbox/fault.js";
import { normalisePath } from "../../../../sandbox/paths.js";
import { fail, ModyardError } from "../../../errors.js";
import type { Limits } from "../../../limits.js";
import { quote } from "../../text/index.js";
import type { Steps } from "../../wasm-core/instance.js";
import type { ModSource } from "../host.js";
import { manifestsAmong } from "./near-misses.js";
import { unzip } from "./unzip.js";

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
    return (
      normalisePath(name) ??
      fail("bad-package", `${quote(name)} lies outside the mod's folder, or is too long.`)
    );
  };
}

/** People zip the mod's folder, or one around that, as often as its contents. */
function withoutWrapper(files: Map<string, Uint8Array>): Map<string, Uint8Array> {
  const manifests = manifestsAmong(files.keys());
  const wrapper = manifests.length === 1 ? manifests[0]!.slice(0, -"mod.json".length) : "";
  return new Map(
    [...files].flatMap(([path, bytes]) =>
      path.startsWith(wrapper) ? [[path.slice(wrapper.length), bytes]] : [],
    ),
  );
}

export interface Unpacked {
  /** By normal path. Empty if there are `errors`. */
  files: Map<string, Uint8Array>;
  errors: Fault[];
  warnings: Fault[];
}

export function* unpack(source: ModSource, limits: Limits): Steps<Unpacked> {
  const warnings: Fault[] = [];
  try {
    return {
      files: yield* filesOf(source, limits, (warning) => warnings.push(warning)),
      errors: [],
      warnings,
    };
  } catch (error) {
    if (!(error instanceof ModyardError)) throw error;
    return { files: new Map(), errors: [{ code: error.code, message: error.message }], warnings };
  }
}

function* filesOf(
  source: ModSource,
  limits: Limits,
  warn: (warning: Fault) => void,
): Steps<Map<string, Uint8Array>> {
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
  return withoutWrapper(yield* unzip(source.zip, fileCounter(limits), warn));
}
