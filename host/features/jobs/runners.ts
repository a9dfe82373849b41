/** Loaded with a host's first job. */
import engine from "#embedded/engine";
import script from "#embedded/jobs-worker";
import { fail } from "../../errors.js";
import type { Commons } from "../../kernel/wasm-core/index.js";
import { WorkerPool } from "../../kernel/wasm-core/pool.js";
import { plainRunner, type Runner, WorkerRunner } from "../../kernel/wasm-core/runners.js";
import { jobRunner } from "./loaded-files.js";
import type { JobReport, JobRequest, RunJob } from "./protocol.js";

export interface Order {
  request: JobRequest;
  onProgress(value: unknown): void;
}

export type JobPool = WorkerPool<{ job: [Order, JobReport] }>;

/** Sends a mod's files only where its job's file is not loaded. */
function sparing(runJob: RunJob): Runner["run"] {
  return async (_name, order) => {
    const { request, onProgress } = order as Order;
    const light = { ...request, file: { ...request.file, files: undefined } };
    return (await runJob(light, onProgress)) ?? runJob(request, onProgress);
  };
}

function onWorker(url: string | URL | undefined, onDeath: (cause: string) => void): Runner {
  const worker = new WorkerRunner({ script, url }, engine, onDeath);
  return {
    start: () => worker.start(),
    rest: () => worker.rest(),
    end: () => worker.end(),
    run: sparing((request, onProgress) => {
      worker.onNotice = onProgress;
      return worker.run("job", request, []) as ReturnType<RunJob>;
    }),
  };
}

/** A job holds its thread until it ends, so it gets the game's only if the game asked for no workers. */
function onThisThread(wanted: boolean): Runner {
  const refuse = async (): Promise<never> => fail("worker-failed", "no worker could start");
  return plainRunner(wanted ? sparing(jobRunner()) : refuse);
}

/** Workers apart from those of the core, so that no job keeps the game's packing waiting. */
export function jobPool(commons: Commons, url: string | URL | undefined): JobPool {
  return new WorkerPool(commons.workerCount, {
    onWorker: (onDeath) => onWorker(url, onDeath),
    onThisThread: () => onThisThread(commons.workerCount === 0),
    noWorkers(cause) {
      const message =
        `No worker could start (${cause}), so mods' jobs fail. If a Content-Security-Policy forbids "blob:" ` +
        "workers, serve modyard/jobs-worker.js and pass its address to addJobs as workerUrl.";
      commons.warn(message);
    },
  });
}
