import { Inflate } from "fflate";
import { joinBytes } from "./join-bytes.js";
import { nextTurn } from "./next-turn.js";

/** A game may be running when its first script loads, so the engine is unpacked this much at a time. */
const STEP_CHARS = 32_768;

/** Compiles Wasm that the build embedded as deflated base64. */
export async function compileEmbedded(base64: string): Promise<WebAssembly.Module> {
  const chunks: Uint8Array[] = [];
  const inflater = new Inflate((chunk) => chunks.push(chunk));
  for (let at = 0; at < base64.length; at += STEP_CHARS) {
    if (at > 0) await nextTurn();
    const text = atob(base64.slice(at, at + STEP_CHARS));
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    inflater.push(packed, at + STEP_CHARS >= base64.length);
  }
  return WebAssembly.compile(joinBytes(chunks));
}
