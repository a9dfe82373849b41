export { addRecordings } from "./add-recordings.js";
export type { Recordings, RecordingsOptions } from "./recordings.js";
