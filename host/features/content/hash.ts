/** Pages that are not served securely have no `crypto.subtle`, and no cache that a hash would be of use to. */
export const canHash = (): boolean => globalThis.crypto?.subtle !== undefined;

/** SHA-256 in hexadecimal, worked out off the main thread. Without `canHash`, a name that nothing else has. */
export async function hashOf(bytes: Uint8Array): Promise<string> {
  const digest = canHash()
    ? new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource))
    : crypto.getRandomValues(new Uint8Array(16));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
