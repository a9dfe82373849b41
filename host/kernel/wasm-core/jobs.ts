import { fitBatchJob } from "./fit-batch.js";
import type { CoreInstance, Steps } from "./instance.js";
import { packJob } from "./pack-job.js";
import { missionsJob } from "./rules/missions.js";

/** What the pool can run. Inputs and outputs are cloneable data, and a job frees all that it allocates. */
const jobs = { fitBatch: fitBatchJob, pack: packJob, missions: missionsJob };

export type JobName = keyof typeof jobs;
type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
type JobOutput<Name extends JobName> =
  ReturnType<(typeof jobs)[Name]> extends Steps<infer Output> ? Output : ReturnType<(typeof jobs)[Name]>;

export type CoreJobs = { [Name in JobName]: [JobInput<Name>, JobOutput<Name>] };

export function* stepsOf(core: CoreInstance, name: JobName, input: unknown): Steps<unknown> {
  const result: unknown = jobs[name](core, input as never);
  const isSteps = Object.prototype.toString.call(result) === "[object Generator]";
  return isSteps ? yield* result as Steps<unknown> : result;
}
