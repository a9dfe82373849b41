import { fail } from "../../errors.js";
import type { Store } from "./store.js";

/** A store that lasts as long as this object. A host can open it after another has closed it, as in a restart. */
export function memoryStore(): Store {
  const spaces = new Map<string, Map<string, string>>();
  let inUse = false;
  return {
    async open() {
      if (inUse) fail("store-busy", "Another host has this memory store open. Close that host first.");
      inUse = true;
      return {
        read: async (space, keys) => keys.map((key) => spaces.get(space)?.get(key)),
        keys: async (space, prefix) =>
          [...(spaces.get(space)?.keys() ?? [])].filter((key) => key.startsWith(prefix)),
        spaces: async () => [...spaces.keys()],
        async write({ records }) {
          for (const { space, key, text } of records) {
            if (text === undefined) spaces.get(space)?.delete(key);
            else spaces.set(space, (spaces.get(space) ?? new Map<string, string>()).set(key, text));
          }
        },
        async close() {
          inUse = false;
        },
      };
    },
  };
}
