/** Where a client keeps what it has downloaded, by hash. What it gives back is checked against the hash. */
export interface ContentCache {
  get(hash: string): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  set(hash: string, bytes: Uint8Array): unknown;
}

const MAX_ENTRIES = 8_000;
const WRITES_PER_TRIM = 500;

/** The browser's Cache Storage, where there is one. The oldest entries make room. */
export function browserCache(): ContentCache | undefined {
  if (typeof document === "undefined" || !("caches" in globalThis)) return undefined;
  let opening: Promise<Cache> | undefined;
  let writes = 0;
  const open = (): Promise<Cache> => (opening ??= caches.open("modyard-content"));
  // Only a name: nothing is ever fetched from there.
  const addressOf = (hash: string): string => `https://modyard.invalid/${hash}`;
  return {
    async get(hash) {
      const found = await (await open()).match(addressOf(hash));
      return found && new Uint8Array(await found.arrayBuffer());
    },
    async set(hash, bytes) {
      const cache = await open();
      await cache.put(addressOf(hash), new Response(bytes as BodyInit));
      if (writes++ % WRITES_PER_TRIM > 0) return;
      for (const old of (await cache.keys()).slice(0, -MAX_ENTRIES)) await cache.delete(old);
    },
  };
}
