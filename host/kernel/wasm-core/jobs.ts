import { fitBatchJob } from "./fit-batch.js";
import type { CoreInstance } from "./instance.js";
import { packJob } from "./pack-job.js";
import { ruleJobs } from "./rules/jobs.js";

/**
 * A long job may be a generator that yields every few milliseconds. A worker runs it without a break; where
 * there is no worker, the game's own thread gets its turn at each yield.
 */
export type Steps<Output> = Generator<void, Output, void>;

/** What the pool can run. Inputs and outputs are cloneable data, and a job frees all that it allocates. */
const jobs = { fitBatch: fitBatchJob, pack: packJob, ...ruleJobs };

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobOutput<Name extends JobName> =
  ReturnType<(typeof jobs)[Name]> extends Steps<infer Output> ? Output : ReturnType<(typeof jobs)[Name]>;

export function* stepsOf(core: CoreInstance, name: JobName, input: unknown): Steps<unknown> {
  const result: unknown = jobs[name](core, input as never);
  const isSteps = Object.prototype.toString.call(result) === "[object Generator]";
  return isSteps ? yield* result as Steps<unknown> : result;
}
