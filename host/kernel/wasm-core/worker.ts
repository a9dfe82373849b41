/** The script of a pool worker. The build embeds it as text, and the pool sends it the compiled core. */
import { type Endpoint, expose, transfer } from "comlink";
import { CoreInstance } from "./instance.js";
import { type JobName, stepsOf } from "./jobs.js";

let core: CoreInstance;

function collectBuffers(value: unknown, buffers: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
  else if (typeof value === "object" && value !== null) {
    for (const part of Object.values(value)) collectBuffers(part, buffers);
  }
  return buffers;
}

const api = {
  /** Gives the digest of this script, which the build writes in. */
  async start(module: WebAssembly.Module): Promise<string> {
    core = await CoreInstance.create(module);
    return "%DIGEST%";
  },

  run(name: JobName, input: unknown): { output: unknown } {
    const steps = stepsOf(core, name, input);
    let step = steps.next();
    while (!step.done) step = steps.next();
    return transfer({ output: step.value }, [...collectBuffers(step.value, new Set())]);
  },
};

expose(api, self as Endpoint);
