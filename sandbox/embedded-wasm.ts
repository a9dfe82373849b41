import { inflateSync } from "fflate";

/** Compiles Wasm that the build embedded as deflated base64. */
export function compileEmbedded(base64: string): Promise<WebAssembly.Module> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return WebAssembly.compile(inflateSync(bytes) as Uint8Array<ArrayBuffer>);
}
