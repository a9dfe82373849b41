export { asRefusal } from "./failures.js";
export { encodeValue, escapeKey, MAX_KEY_CHARS, PARCELS, PASSING } from "./format.js";
export type {
  Acquired,
  Journal,
  LeasedSpace,
  Moment,
  PlainSpace,
  Replacement,
  Space,
  Table,
} from "./journal.js";
export { memoryStore } from "./memory.js";
export { openJournal } from "./open-journal.js";
export { readSave, saveBytes, type SavedMod } from "./save-file.js";
export type { Store, StoreBatch, StoreConnection, StoredRecord } from "./store.js";
export { pacer } from "./timing.js";
