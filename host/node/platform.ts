import { availableParallelism } from "node:os";
import { type TransferListItem, Worker } from "node:worker_threads";
import type { Platform } from "../kernel/wasm-core/platform.js";

export const platform: Platform = {
  processors: availableParallelism,

  spawn({ script, name = "modyard" }, onDeath) {
    // `import()` works whether `--input-type` makes this a module or not. The game's flags, such as loaders, stay out.
    const source = `import("node:worker_threads").then((threads) => { const self = threads.parentPort; ${script} })`;
    const worker = new Worker(source, { eval: true, execArgv: [], name });
    worker.on("error", (error) => onDeath(error.message));
    worker.on("messageerror", (error) => onDeath(error.message));
    worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
    return {
      endpoint: {
        postMessage: (message, transfer) => worker.postMessage(message, transfer as TransferListItem[]),
        addEventListener: (_type, listener) =>
          worker.on("message", (data) => (listener as EventListener)({ data } as MessageEvent)),
        removeEventListener: () => {},
      },
      keepAlive: (keep) => (keep ? worker.ref() : worker.unref()),
      terminate: () => worker.terminate(),
    };
  },
};
