export { indexedDbStore } from "./indexed-db.js";
export { memoryStore } from "./memory.js";
export type { Store, StoreBatch, StoreConnection } from "./store.js";
