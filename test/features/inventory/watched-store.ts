import { memoryStore, type Store } from "modyard";

type Batch = Parameters<Awaited<ReturnType<Store["open"]>>["write"]>[0];

/** A memory store that remembers its batches, and can be made to fail. */
export function watchedStore() {
  const inner = memoryStore();
  const store = {
    batches: [] as Batch[],
    /** How many of the next writes fail. */
    failures: 0,
    async open() {
      const connection = await inner.open();
      return {
        read: connection.read.bind(connection),
        keys: connection.keys.bind(connection),
        close: connection.close.bind(connection),
        async write(batch: Batch) {
          if (store.failures > 0) throw new Error(`The disk is full, ${store.failures--} more times.`);
          store.batches.push(batch);
          await connection.write(batch);
        },
      };
    },
    /** What a crash after this many batches would have left. */
    async asOf(batches: number, edit = (text: string) => text): Promise<Store> {
      const copy = memoryStore();
      const connection = await copy.open();
      for (const batch of store.batches.slice(0, batches)) {
        const records = batch.records.map((record) => ({
          ...record,
          text: record.text && edit(record.text),
        }));
        await connection.write({ ...batch, records });
      }
      await connection.close();
      return copy;
    },
  };
  return store;
}
