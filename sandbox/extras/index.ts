import type { Sources } from "../sources.js";
import type { Extra } from "./extra.js";
import { type ExtraName, glanceAt, isScript, isWasmFile } from "./glance.js";

/** In the order of their installing, so that one may use those before it. */
const EXTRAS: Record<ExtraName, Extra> = {
  text: { script: () => import("#embedded/extra-text"), host: () => import("./text.js") },
  webAssembly: {
    script: () => import("#embedded/extra-web-assembly"),
    host: () => import("../wasm/index.js"),
  },
  panels: { script: () => import("#embedded/extra-panels") },
  performance: { script: () => import("#embedded/extra-performance"), host: () => import("./clock.js") },
  events: { script: () => import("#embedded/extra-events") },
  url: { script: () => import("#embedded/extra-url") },
  crypto: { script: () => import("#embedded/extra-crypto") },
  fromAsync: { script: () => import("#embedded/extra-from-async") },
  captureStackTrace: { script: () => import("#embedded/extra-capture-stack-trace") },
  localeFormats: { script: () => import("#embedded/extra-locale-formats") },
  localeOrder: { script: () => import("#embedded/extra-locale-order") },
};

/** What a mod needs. It depends on the mod's files alone, so it is the same in every host. */
export function glanceAtMod(
  sources: Sources,
  maxScriptBytes: number,
): { extras: Extra[]; embeddedChars: number; scriptBytes: number } {
  const scripts = sources.paths.filter(isScript).map((path) => sources.bytes(path));
  const all = scripts.filter(({ length }) => length <= maxScriptBytes).map(glanceAt);
  const needed = new Set<string>(all.flatMap(({ extras }) => extras));
  if (sources.paths.some(isWasmFile)) needed.add("webAssembly");
  return {
    extras: Object.entries(EXTRAS).flatMap(([name, extra]) => (needed.has(name) ? [extra] : [])),
    embeddedChars: all.reduce((sum, { embeddedChars }) => sum + embeddedChars, 0),
    scriptBytes: scripts.reduce((sum, { length }) => sum + length, 0),
  };
}
