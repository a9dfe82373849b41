import type { Sources } from "../sources.js";
import type { Extra } from "./extra.js";

const WEB_ASSEMBLY: Extra = {
  mention: /WebAssembly/,
  script: () => import("#embedded/extra-web-assembly"),
  host: () => import("../wasm/index.js"),
};

const EVENTS =
  /EventTarget|CustomEvent|Abort(Controller|Signal)|DOMException|(new|extends|instanceof|typeof) Event\b/;

/** In the order of their installing, so that one may use those before it. */
const EXTRAS: readonly Extra[] = [
  {
    mention: /Text(En|De)coder|atob|btoa/,
    script: () => import("#embedded/extra-text"),
    host: () => import("./text.js"),
  },
  WEB_ASSEMBLY,
  { mention: /\b(panels|modyardPanels|modyardJsx)\b/, script: () => import("#embedded/extra-panels") },
  {
    mention: new RegExp(`\\bperformance\\b|${EVENTS.source}`),
    script: () => import("#embedded/extra-performance"),
    host: () => import("./clock.js"),
  },
  { mention: EVENTS, script: () => import("#embedded/extra-events") },
  { mention: /\bURL(SearchParams)?\b/, script: () => import("#embedded/extra-url") },
  { mention: /\bcrypto\b/, script: () => import("#embedded/extra-crypto") },
  { mention: /fromAsync/, script: () => import("#embedded/extra-from-async") },
  { mention: /toLocale(Date|Time)?String/, script: () => import("#embedded/extra-locale-formats") },
  { mention: /localeCompare|toLocale(Low|Upp)erCase/, script: () => import("#embedded/extra-locale-order") },
];

/** A module that a script holds as base64, which starts with the encoding of "\0asm". */
const EMBEDDED_WASM = /AGFzbQ[A-Za-z\d+/]*/g;
const SCRIPT = /\.(m?[jt]s|[jt]sx)$/i;
const utf8 = new TextDecoder();

interface Glance {
  extras: Extra[];
  embeddedChars: number;
}

const glances = new WeakMap<Uint8Array, Glance>();

/** What a script needs. Names are ASCII, so leaving out zeros reads them in UTF-16 too. */
export function glanceAt(script: Uint8Array): Glance {
  let glance = glances.get(script);
  if (!glance) {
    const decoded = utf8.decode(script);
    const text = script.subarray(0, 64).includes(0) ? decoded.replaceAll("\0", "") : decoded;
    const code = text.replace(EMBEDDED_WASM, "");
    glance = {
      extras: EXTRAS.filter(({ mention }) => mention.test(code)),
      embeddedChars: text.length - code.length,
    };
    glances.set(script, glance);
  }
  return glance;
}

export const isWasmFile = (path: string): boolean => /\.wasm$/i.test(path);

/** What a mod needs. It depends on the mod's files alone, so it is the same in every host. */
export function glanceAtMod(sources: Sources, maxScriptBytes: number): Glance {
  const scripts = sources.paths.filter((path) => SCRIPT.test(path)).map((path) => sources.bytes(path));
  const all = scripts.filter(({ length }) => length <= maxScriptBytes).map(glanceAt);
  const needed = new Set(all.flatMap(({ extras }) => extras));
  if (sources.paths.some(isWasmFile)) needed.add(WEB_ASSEMBLY);
  return {
    extras: EXTRAS.filter((extra) => needed.has(extra)),
    embeddedChars: all.reduce((sum, { embeddedChars }) => sum + embeddedChars, 0),
  };
}
