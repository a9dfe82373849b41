/** Finds what a script needs beside the engine, without parsing it. */

const EVENTS =
  /EventTarget|CustomEvent|Abort(Controller|Signal)|DOMException|(new|extends|instanceof|typeof) Event\b/;

/** How a script mentions each extra. */
const MENTIONS = {
  text: /Text(En|De)coder|atob|btoa/,
  webAssembly: /WebAssembly/,
  panels: /\b(panels|modyardPanels|modyardJsx)\b/,
  performance: new RegExp(`\\bperformance\\b|${EVENTS.source}`),
  events: EVENTS,
  url: /\bURL(SearchParams)?\b/,
  crypto: /\bcrypto\b/,
  fromAsync: /fromAsync/,
  captureStackTrace: /captureStackTrace/,
  localeFormats: /toLocale(Date|Time)?String/,
  localeOrder: /localeCompare|toLocale(Low|Upp)erCase/,
};

export type ExtraName = keyof typeof MENTIONS;

/** A module that a script holds as base64, which starts with the encoding of "\0asm". */
const EMBEDDED_WASM = /AGFzbQ[A-Za-z\d+/]*/g;
const utf8 = new TextDecoder();

export interface Glance {
  extras: ExtraName[];
  embeddedChars: number;
}

/** By a script's bytes. Another thread may have done the looking. */
export const glances = new WeakMap<Uint8Array, Glance>();

/** What a script needs. Names are ASCII, so leaving out zeros reads them in UTF-16 too. */
export function glanceAt(script: Uint8Array): Glance {
  let glance = glances.get(script);
  if (!glance) {
    const decoded = utf8.decode(script);
    const text = script.subarray(0, 64).includes(0) ? decoded.replaceAll("\0", "") : decoded;
    const code = text.replace(EMBEDDED_WASM, "");
    glance = {
      extras: (Object.keys(MENTIONS) as ExtraName[]).filter((name) => MENTIONS[name].test(code)),
      embeddedChars: text.length - code.length,
    };
    glances.set(script, glance);
  }
  return glance;
}

/** What counts against `sourceBytes`. */
export const sizeOf = (script: Uint8Array): number => script.length - glanceAt(script).embeddedChars;

export const isScript = (path: string): boolean => /\.(m?[jt]s|[jt]sx)$/i.test(path);
export const isWasmFile = (path: string): boolean => /\.wasm$/i.test(path);
