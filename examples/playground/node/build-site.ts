import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readExampleMods } from "./example-mods.js";

/** Files by their path in the site. */
export type Site = Map<string, Uint8Array>;

const PAGE = fileURLToPath(new URL("../page", import.meta.url));

/** uPlot throws as it loads where `navigator.language` is no language tag, as under a POSIX locale. */
const ENGLISH = `Object.defineProperty(navigator, "language", { value: "en" });`;

async function modsAsJson(): Promise<string> {
  return JSON.stringify(await readExampleMods(), function (this: Record<string, unknown>, key, value) {
    const original = this[key];
    if (!(original instanceof Uint8Array)) return value;
    return isUtf8(original) ? new TextDecoder().decode(original) : [...original];
  });
}

/** Bundles the page: `solo` with a host and the mods inside it, `online` as a client alone. */
export async function buildSite(entry: "solo" | "online"): Promise<Site> {
  const { outputFiles } = await build({
    absWorkingDir: PAGE,
    entryPoints: { main: `./${entry}.ts`, style: "./style.css" },
    outdir: "site",
    write: false,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    banner: { js: ENGLISH },
    loader: { ".svg": "dataurl" },
    define: { EXAMPLE_MODS: await modsAsJson() },
  });
  const site: Site = new Map(outputFiles.map((file) => [path.basename(file.path), file.contents]));
  for (const name of ["index.html", "logo.svg"]) site.set(name, await readFile(path.join(PAGE, name)));
  return site;
}
