import { fail } from "../../errors.js";
import { saveBytes } from "./save-file.js";
import type { Records, Store } from "./store.js";

export interface MemoryStoreOptions {
  /** A save to start from. If it is not sound, `createHost` rejects with `save-damaged` or `save-newer`. */
  from?: Uint8Array | ArrayBuffer | undefined;
}

/** A store that lasts as long as this object. A host can open it after another has closed it, as in a restart. */
export function memoryStore(options: MemoryStoreOptions = {}): Store {
  if (ArrayBuffer.isView(options)) fail("bad-option", "To open a save, write memoryStore({ from: bytes }).");
  let save = options.from === undefined ? undefined : saveBytes(options.from);
  let spaces: Records = new Map();
  let inUse = false;
  return {
    async open() {
      if (inUse) fail("store-busy", "Another host has this memory store open. Close that host first.");
      inUse = true;
      try {
        if (save) spaces = await (await import("./save-records.js")).unpackSave(save);
        save = undefined;
      } catch (error) {
        inUse = false;
        throw error;
      }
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
