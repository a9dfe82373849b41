import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);

/** The folder of the package that this command runs from. */
export const packageRoot = path.dirname(require.resolve("modyard/package.json"));

export const packageManifest = require("modyard/package.json") as {
  version: string;
  files: string[];
  devDependencies: Record<string, string>;
};
