export { indexedDbStore } from "./indexed-db.js";
export { memoryStore, type MemoryStoreOptions } from "./memory.js";
export { readSave, type SavedMod } from "./save-file.js";
export type { Store, StoreBatch, StoreConnection } from "./store.js";
