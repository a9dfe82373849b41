import type { Fault } from "../../../sandbox/fault.js";
import { decodeText } from "../../kernel/text/index.js";
import type { Limits } from "../../limits.js";
import type { Manifest } from "../../kernel/mods/index.js";

/** A mod on its way through the build. */
export interface Draft {
  /** By normal path. A stage adds, replaces and deletes files here, and never changes a file's bytes in place. */
  files: Map<string, Uint8Array>;
  manifest: Manifest;
  /** The real path of the mod's folder. A zip, or a mod given as files, has none, and so no packages. */
  folder: string | undefined;
  limits: Limits;
  /** Each keeps the mod from starting. Places are in the files as the modder wrote them. */
  errors: Fault[];
  /** Errors in scripts that the mod does not seem to use. Only `check` and `bundle` report them. */
  strayErrors: Fault[];
  /** The scripts that are left as they were because of those. */
  failed: Set<string>;
}

/** Turns some of a mod's files into others. It must leave a mod that has none of them alone, and cost it nothing. */
export type BuildStage = (draft: Draft) => Promise<void>;

/** AssemblyScript is written in files that end in `.as.ts`, and is not TypeScript. */
export const isScript = (file: string): boolean => /\.m?[jt]s$/i.test(file) && !/\.as\.ts$/i.test(file);

export const textOf = ({ files }: Pick<Draft, "files">, file: string): string =>
  decodeText(files.get(file)!).text;
