/** What passes between the game's thread and a worker that runs mods' jobs. */
import type { Fault } from "../../../sandbox/fault.js";
import type { Limits } from "../../limits.js";
import type { HostEvents } from "../../kernel/mods/index.js";

export type LogLine = Pick<HostEvents["log"], "level" | "text">;

/** A file of one run of a mod, and all that loading it depends on. */
export interface JobFile {
  /** No other file, nor this one after a reload, has the same. */
  key: string;
  path: string;
  seed: bigint;
  limits: Limits;
  /** The mod's files. They are sent only to a worker that has asked for them. */
  files?: ReadonlyMap<string, Uint8Array>;
}

export interface JobRequest {
  file: JobFile;
  name: string;
  input: unknown;
  /** For this call's `Math.random`. */
  seed: bigint;
  /** The game's time when the job was asked for, and the date at which that was 0. */
  timeMs: number;
  startDateMs: number;
}

export interface JobReport {
  value?: unknown;
  fault?: Fault;
  /** The last that the job reported. */
  progress?: { value: unknown };
  /** What its file wrote as it loaded, whenever that was, and what the call wrote. */
  loadLogs: LogLine[];
  logs: LogLine[];
}

/** Runs one job at a time. Gives undefined if it needs `file.files`. */
export type RunJob = (
  request: JobRequest,
  onProgress: (value: unknown) => void,
) => Promise<JobReport | undefined>;
