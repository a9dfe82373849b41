import type { Dispatcher } from "../../hooks/dispatcher.js";
import type { Limits } from "../../../limits.js";
import type { Answers } from "./answers.js";
import type { Catalogue } from "../bridge/catalogue.js";
import type { Events } from "../events.js";
import type { Extension } from "../for-features/kernel.js";
import type { LoadingWorkers } from "../offloading/loading-workers.js";
import type { Pacer } from "./pacer.js";
import type { Supervisor } from "./supervisor.js";

/** The parts of one host, as they see each other. */
export interface Services {
  readonly limits: Limits;
  readonly seed: number;
  readonly clock: { timeMs: number; ticks: number; readonly startDateMs: number };
  readonly events: Events;
  readonly catalogue: Catalogue;
  readonly hooks: Dispatcher;
  readonly supervisor: Supervisor;
  readonly pacer: Pacer;
  readonly workers: LoadingWorkers;
  readonly answers: Answers;
  readonly extensions: Extension[];
}
