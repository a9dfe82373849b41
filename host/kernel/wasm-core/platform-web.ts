import type { Platform } from "./platform.js";

const blobUrls = new Map<string, string>();

export const platform: Platform = {
  processors: () => globalThis.navigator?.hardwareConcurrency ?? 2,

  spawn({ script, url, name = "modyard" }, onDeath) {
    if (url === undefined && !blobUrls.has(script))
      blobUrls.set(script, URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    const worker = new Worker(url ?? blobUrls.get(script)!, { name });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      onDeath(event.message || "its script was blocked or not found");
    });
    worker.addEventListener("messageerror", () => onDeath("its answer could not be read"));
    return { endpoint: worker, keepAlive: () => {}, terminate: () => worker.terminate() };
  },
};
