import { FaultError } from "../../../sandbox/fault.js";
import { JobInstance } from "./instance.js";
import type { RunJob } from "./protocol.js";

/** A browser has room for only so many Wasm memories, which the mods themselves need. */
const MAX_LOADED = 3;
const PROGRESS_EVERY_MS = 15;

/** Runs jobs on the thread that it is made on, and keeps the files that were used last loaded. */
export function jobRunner(): RunJob {
  const loaded = new Map<string, JobInstance>();
  return async (request, onProgress) => {
    const { file, startDateMs } = request;
    let instance = loaded.get(file.key);
    if (!instance && !file.files) return undefined;
    try {
      instance ??= await JobInstance.load(file, startDateMs);
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      return { fault: error.fault, loadLogs: [], logs: [] };
    }
    let dueAt = 0;
    const report = await instance.run(request, (value) => {
      if (performance.now() < dueAt) return;
      onProgress(value);
      dueAt = performance.now() + PROGRESS_EVERY_MS;
    });
    loaded.delete(file.key);
    if (instance.reusable) loaded.set(file.key, instance);
    if (loaded.size > MAX_LOADED) loaded.delete(loaded.keys().next().value!);
    return report;
  };
}
