/** The script of a worker that runs mods' jobs. The build embeds it as text, without the engine, which the host sends. */
import { type Endpoint, expose } from "comlink";
import { jobRunner } from "./loaded-files.js";
import type { JobReport, JobRequest } from "./protocol.js";

const runJob = jobRunner();
const endpoint = self as Endpoint;

const api = {
  /** Gives the digest of this script, which the build writes in. */
  async start(engine: string): Promise<string> {
    Object.assign(globalThis, { embeddedEngine: engine });
    return "%DIGEST%";
  },

  /** A callback's proxy would be a channel of its own, whose messages could come after the answer. */
  async run(_name: string, request: JobRequest): Promise<{ output: JobReport | undefined }> {
    return { output: await runJob(request, (progress) => endpoint.postMessage({ notice: progress })) };
  },
};

expose(api, endpoint);
