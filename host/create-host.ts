import type { Host } from "./mods/index.js";
import { openHost } from "./mods/open-host.js";
import type { HostOptions } from "./mods/options.js";

/** Makes a host. Mods get hooks, timers and a console; add features to it before loading any. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  return openHost(options);
}
