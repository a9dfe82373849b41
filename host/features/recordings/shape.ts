import type { Reply } from "../../kernel/net/index.js";

export const RECORDINGS_CHANNEL = "modyard.recordings";

export interface RecordingsShape {
  /** Only a player who may record has it. */
  state: { recorded: string[] };
  requests: {
    start(payload: { mod: string }): Reply;
    discard(payload: { mod: string }): Reply;
    /** The first part, at 0, makes the file. */
    part(payload: { mod: string; at: number }): Reply<{ base64: string; bytes: number }>;
  };
}
