import validRange from "semver/ranges/valid.js";
import validVersion from "semver/functions/valid.js";
import * as z from "zod";
import type { Limits } from "../../../limits.js";
import {
  decodeText,
  type Diagnostic,
  didYouMean,
  encodingWarnings,
  hasErrors,
  type JsonDocument,
  parseJson,
  quote,
  schemaDiagnostics,
} from "../../text/index.js";
import { type Setting, settingSchema } from "./setting-schema.js";

/** The one `api` version so far. */
export const API_VERSION = 1;

/** A mod's mod.json, with its defaults filled in. */
export interface Manifest {
  id: string;
  version: string;
  api: number;
  name?: string;
  description?: string;
  /** An image among its files, for the mod manager; absent if it has none that can be used. */
  icon?: string;
  /** The script that starts the mod; absent if it has none. */
  main?: string;
  rules: string[];
  permissions: string[];
  /** Version ranges by id, as are the next two. */
  dependencies: Record<string, string>;
  optionalDependencies: Record<string, string>;
  conflicts: Record<string, string>;
  /** Only one mod of a group runs at a time. */
  group?: string;
  settings: Record<string, Setting>;
}

const ID = /^[A-Za-z\d][\w.-]{0,63}$/;
const id = z
  .string()
  .regex(ID, 'use up to 64 letters, digits, ".", "-" and "_", starting with a letter or digit.');
const range = z
  .string()
  .refine(
    (text) => text.length <= 256 && validRange(text) !== null,
    'expected a version range, such as "^1.2.0".',
  );
const path = z.string().min(1).max(512);

/** A list of ids stands for any version of each. */
const ranges = z.preprocess(
  (value) =>
    Array.isArray(value) && value.every((name) => typeof name === "string")
      ? Object.fromEntries(value.map((name) => [name, "*"]))
      : (value ?? {}),
  z.record(id, range),
);

export const manifestSchema = z.object({
  id,
  version: z
    .string()
    .refine((text) => validVersion(text) !== null, 'expected a version with three numbers, such as "1.0.0".'),
  api: z.number(),
  name: z.string().max(200).optional(),
  description: z.string().max(4000).optional(),
  // Whatever stands here, the mod loads: a bad icon is only warned of.
  icon: z
    .preprocess((value) => (typeof value === "string" ? value : JSON.stringify(value)), z.string())
    .optional(),
  main: path.optional(),
  rules: z.preprocess(
    (value) => (typeof value === "string" ? [value] : (value ?? [])),
    z.array(path).max(64),
  ),
  permissions: z.array(z.string().min(1).max(100)).max(200).default([]),
  dependencies: ranges,
  optionalDependencies: ranges,
  conflicts: ranges,
  group: z.string().min(1).max(64).optional(),
  settings: z
    .record(id, settingSchema)
    .refine((all) => Object.keys(all).length <= 256, "at most 256 are allowed.")
    .default({}),
});

const FIELDS = Object.keys(manifestSchema.shape);
/** Welcome, and of no meaning to the host. */
const OTHER_FIELDS = ["$schema", "author", "authors", "homepage", "keywords", "license", "repository"];

export interface ManifestFile {
  /** Absent if there is an error. */
  manifest?: Manifest;
  /** Even a manifest with errors may say whose it is. */
  id?: string;
  diagnostics: Diagnostic[];
  /** For placing further problems; paths use the fields' proper letter case. */
  locate(path: readonly (string | number)[]): { line: number; column: number };
}

/** The document with its known fields in their proper letter case, and a warning for each unknown one. */
function withProperFields(document: JsonDocument, warnings: Diagnostic[]): JsonDocument {
  if (document.root?.type !== "object") return document;
  const written = new Map<unknown, string>();
  const value: Record<string, unknown> = {};
  for (const { key, node } of document.root.members.slice(0, 200)) {
    const field = [...FIELDS, ...OTHER_FIELDS].find((known) => known.toLowerCase() === key.toLowerCase());
    if (field) {
      written.set(field, key);
      value[field] = node.value;
    } else {
      const message = `${quote(key)} is not a field of mod.json.${didYouMean(key, FIELDS)}`;
      warnings.push({
        severity: "warning",
        code: "unknown-field",
        message,
        path: [key],
        ...document.positionOf([key], "key"),
      });
    }
  }
  const asWritten = (step: string | number, i: number): string | number =>
    (i === 0 && written.get(step)) || step;
  return { ...document, value, positionOf: (steps, part) => document.positionOf(steps.map(asWritten), part) };
}

export function readManifest(bytes: Uint8Array, limits: Limits): ManifestFile {
  if (bytes.length > limits.manifestBytes) {
    const message = `mod.json has ${bytes.length} bytes, and the limit (manifestBytes) is ${limits.manifestBytes}.`;
    const top = { line: 1, column: 1 };
    return {
      diagnostics: [{ severity: "error", code: "too-large", message, path: [], ...top }],
      locate: () => top,
    };
  }
  const decoded = decodeText(bytes);
  const parsed = parseJson(decoded.text, { maxDepth: 16 });
  const diagnostics = [...encodingWarnings(decoded), ...parsed.diagnostics];
  const document = withProperFields(parsed, diagnostics);
  const fields = (document.value ?? {}) as Record<string, unknown>;
  const file: ManifestFile = {
    id: id.safeParse(fields.id).data,
    diagnostics,
    locate: (steps) => document.positionOf(steps),
  };
  if (hasErrors(diagnostics)) return file;
  // A later api may have another form of manifest, so this comes first.
  if (typeof fields.api === "number" && fields.api !== API_VERSION) {
    const message = `The mod is written for api ${fields.api}, and this game has api ${API_VERSION}.`;
    diagnostics.push({
      severity: "error",
      code: "unknown-api",
      message,
      path: ["api"],
      ...file.locate(["api"]),
    });
    return file;
  }
  const result = manifestSchema.safeParse(document.value);
  if (result.error) diagnostics.push(...schemaDiagnostics(result.error.issues, document));
  return { ...file, manifest: result.data };
}
