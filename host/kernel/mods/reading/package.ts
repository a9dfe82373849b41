import type { Fault } from "../../../../sandbox/fault.js";
import { fileFinder, normalisePath } from "../../../../sandbox/paths.js";
import { fail, ModyardError } from "../../../errors.js";
import type { Limits } from "../../../limits.js";
import { didYouMean, quote } from "../../text/index.js";
import { unpack, type Unpacked } from "./files.js";
import { finish } from "../../wasm-core/instance.js";
import type { ModSource } from "../host.js";
import { type Manifest, type ManifestFile, readManifest } from "./manifest.js";
import { almostMain, manifestHint } from "./near-misses.js";

const MANIFEST = "mod.json";
const IMAGE = /\.(?:png|jpe?g|gif|webp|svg)$/i;

/** A mod as read from its source. It can load if it has no `errors`. */
export interface ModPackage {
  /** From the manifest, or else the source's name. */
  id: string;
  /** Its source's name. */
  origin?: string | undefined;
  /** Its `main` and `rules` are keys of `files`. */
  manifest?: Manifest;
  files: ReadonlyMap<string, Uint8Array>;
  errors: Fault[];
  warnings: Fault[];
  /** Why its scripts could not be built, and so cannot start. */
  buildFault?: Fault;
  /** Where something stands in mod.json. */
  locate(...path: (string | number)[]): Pick<Fault, "file" | "line" | "column">;
}

const buildFaults = new WeakMap<ModSource, Fault>();

/** The source of a mod that fails with `fault` where its script would start. */
export function withBuildFault(source: ModSource, fault: Fault): ModSource {
  const failed = { ...source };
  buildFaults.set(failed, fault);
  return failed;
}

/** The manifest with its icon's true spelling, or else with a warning and no icon. */
function withIcon({ icon, ...manifest }: Manifest, mod: ModPackage, { iconBytes }: Limits): Manifest {
  if (icon === undefined) return manifest;
  const file = fileFinder(mod.files.keys())(normalisePath(icon) ?? "");
  const bytes = mod.files.get(file ?? "")?.length ?? 0;
  if (file && IMAGE.test(file) && bytes <= iconBytes) return { ...manifest, icon: file };
  const why = !file
    ? "is not a file of the mod"
    : IMAGE.test(file)
      ? `has ${bytes} bytes, and the limit (iconBytes) is ${iconBytes}`
      : "is not a PNG, JPEG, GIF, WebP or SVG";
  mod.warnings.push({ code: "bad-image", message: `The icon ${quote(icon)} ${why}.`, ...mod.locate("icon") });
  return manifest;
}

/** Gives the manifest's files and permissions their true spelling, and notes those that do not exist. */
function settle(manifest: Manifest, mod: ModPackage, permissions: readonly string[]): Manifest {
  const find = fileFinder(mod.files.keys());
  const fileAt = (name: string, ...path: (string | number)[]): string => {
    const normal = normalisePath(name);
    const file = normal === undefined ? undefined : find(normal);
    if (file === undefined) {
      // A suggestion compares every file's name, so only the first error gets one.
      const hint = mod.errors.length === 0 ? didYouMean(name, mod.files.keys()) : "";
      const why =
        normal === undefined ? "lies outside the mod's folder." : `is not a file of the mod.${hint}`;
      mod.errors.push({ code: "bad-manifest", message: `${quote(name)} ${why}`, ...mod.locate(...path) });
    }
    return file ?? name;
  };
  const main =
    manifest.main === undefined
      ? find("main.ts", "main.js", "main.tsx", "main.jsx")
      : fileAt(manifest.main, "main");
  const rules = manifest.rules.map((name, i) => fileAt(name, "rules", i));
  const asked = manifest.permissions.map((name, i) => {
    const known = permissions.find((permission) => permission.toLowerCase() === name.toLowerCase());
    const message = `This game has no permission ${quote(name)}.${didYouMean(name, permissions)}`;
    if (!known) mod.warnings.push({ code: "unknown-permission", message, ...mod.locate("permissions", i) });
    return known ?? name;
  });
  const misnamed = main === undefined ? almostMain([...mod.files.keys()]) : undefined;
  if (misnamed !== undefined) {
    const message = `${quote(misnamed)} does not run: take the last ending off its name.`;
    mod.warnings.push({ code: "no-main", message, ...mod.locate() });
  } else if (
    main === undefined &&
    rules.length === 0 &&
    [...mod.files.keys()].some((file) => /\.[jt]sx?$/i.test(file))
  ) {
    const message = 'None of the mod\'s scripts runs: name one main.js or main.ts, or set "main".';
    mod.warnings.push({ code: "no-main", message, ...mod.locate() });
  }
  return { ...manifest, ...(main !== undefined && { main }), rules, permissions: [...new Set(asked)] };
}

/** Reads a mod's files and manifest. `permissions` are those that the game has. */
export function readPackage(source: ModSource, limits: Limits, permissions: readonly string[]): ModPackage {
  return packageOf(source, finish(unpack(checkSource(source), limits)), limits, permissions);
}

export function checkSource(source: ModSource): ModSource {
  if (typeof source !== "object" || !("files" in source || "zip" in source || "unreadable" in source)) {
    fail(
      "bad-option",
      "A mod is given as { files } or { zip }. On Node, readMods(path) reads them from disk.",
    );
  }
  return source;
}

export function packageOf(
  source: ModSource,
  unpacked: Unpacked,
  limits: Limits,
  permissions: readonly string[],
): ModPackage {
  const mod: ModPackage = {
    id: source.name ?? "(unnamed)",
    origin: source.name,
    ...unpacked,
    buildFault: buildFaults.get(source),
    locate: () => ({}),
  };
  if (mod.errors.length > 0) return mod;
  let read: ManifestFile;
  try {
    const file =
      fileFinder(mod.files.keys())(MANIFEST) ??
      fail("bad-manifest", `The mod has no ${MANIFEST}.${manifestHint([...mod.files.keys()])}`);
    read = readManifest(mod.files.get(file)!, limits);
  } catch (error) {
    if (!(error instanceof ModyardError)) throw error;
    return { ...mod, errors: [{ code: error.code, message: error.message }] };
  }
  mod.id = read.id ?? mod.id;
  mod.locate = (...path) => ({ file: MANIFEST, ...read.locate(path) });
  for (const { severity, code, message, line, column } of read.diagnostics) {
    const fault = { code, message, file: MANIFEST, line, column };
    if (severity === "warning") mod.warnings.push(fault);
    else mod.errors.push(code === "unknown-api" ? fault : { ...fault, code: "bad-manifest" });
  }
  if (read.manifest) mod.manifest = settle(withIcon(read.manifest, mod, limits), mod, permissions);
  return mod;
}
