/** What a mod gives, in a form that can be compared between a recording and its replay. */
import { encoder } from "../../../sandbox/codec.js";
import type { Sandbox } from "../../../sandbox/instance.js";

/** Their bytes are in the digest. */
export const outputText = encoder(undefined, (value) => (ArrayBuffer.isView(value) ? "0" : undefined));

/** Gives a function that gives a digest of the typed arrays that the mod has handed over since it was last called. */
export function digestOfArrays({ carrier }: Sandbox): () => number {
  let digest = 0;
  carrier.onGiven = (buffer, length) => {
    const words = new Int32Array(buffer, 0, length >> 2);
    let sum = digest + length;
    for (let i = 0; i < words.length; i++) sum = (Math.imul(sum, 0x9e3779b1) + words[i]!) ^ (sum >>> 15);
    for (const byte of new Uint8Array(buffer, length & ~3, length & 3))
      sum = Math.imul(sum, 0x9e3779b1) ^ byte;
    digest = sum;
  };
  return () => {
    const taken = digest;
    digest = 0;
    return taken;
  };
}

/** The number of `console.write`, which every host offers first. */
export const CONSOLE = 0;
