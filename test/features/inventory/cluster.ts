import { memoryStore, ModyardError, type Store } from "modyard";

/** Stores for several servers on one memory store, whose leases end only when a test says so. */
export async function memoryCluster() {
  const data = await memoryStore().open();
  const holders = new Map<string, string>();
  const wanted = new Set<string>();
  const expired = new Set<string>();
  const releaseAll = (server: string) =>
    holders.forEach((holder, lease) => holder === server && holders.delete(lease));

  function storeOf(server: string): Store {
    const renew = () => {
      if (expired.delete(server)) throw new ModyardError("lease-lost", "The leases ended.");
    };
    const isMine = (lease: string) => holders.get(lease) === server;
    const cluster = {
      server,
      pollMs: 5,
      async acquire(leases: readonly string[], ask: boolean) {
        renew();
        for (const lease of leases) if (!holders.has(lease)) holders.set(lease, server);
        const others = leases.filter((lease) => !isMine(lease));
        if (ask) others.forEach((lease) => wanted.add(lease));
        return new Map(others.map((lease) => [lease, holders.get(lease)!]));
      },
      async poll() {
        renew();
        const parcels = (await data.keys("parcels", "")).filter((key) =>
          isMine(key.slice(0, key.lastIndexOf("\t"))),
        );
        return { parcels, wanted: [...wanted].filter((lease) => isMine(lease) && wanted.delete(lease)) };
      },
    };
    return {
      open: async () => ({
        cluster,
        read: (space, keys) => data.read(space, keys),
        keys: (space, prefix) => data.keys(space, prefix),
        async write(batch) {
          renew();
          for (const lease of batch.claims) holders.set(lease, server);
          await data.write(batch);
          for (const lease of batch.releases) if (isMine(lease)) holders.delete(lease);
        },
        close: async () => releaseAll(server),
      }),
    };
  }

  return {
    storeOf,
    expire(server: string) {
      releaseAll(server);
      expired.add(server);
    },
  };
}
