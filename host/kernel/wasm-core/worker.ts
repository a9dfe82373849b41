/** The script of a pool worker. The build embeds it as text, and the pool sends it the compiled core. */
import { type Endpoint, expose } from "comlink";
import { CoreInstance, finish } from "./instance.js";
import { type JobName, stepsOf } from "./jobs.js";
import { answerWith } from "./worker-side.js";

let core: CoreInstance;

const api = {
  /** Gives the digest of this script, which the build writes in. */
  async start(module: WebAssembly.Module): Promise<string> {
    core = await CoreInstance.create(module);
    return "%DIGEST%";
  },

  run(name: JobName, input: unknown): { output: unknown } {
    return answerWith(finish(stepsOf(core, name, input)));
  },
};

expose(api, self as Endpoint);
