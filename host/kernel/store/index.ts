export { asRefusal } from "./failures.js";
export { encodeValue, MAX_KEY_CHARS } from "./format.js";
export type { Acquired, Journal, LeasedSpace, PlainSpace, Space, Table } from "./journal.js";
export { memoryStore } from "./memory.js";
export { openJournal } from "./open-journal.js";
export type { Store } from "./store.js";
