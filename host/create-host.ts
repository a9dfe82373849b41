import { openHost } from "./mods/open-host.js";
import type { Host } from "./mods/index.js";
import type { HostOptions } from "./mods/options.js";
import { addStorage } from "./storage/index.js";

/** Makes a host. Its mods have hooks, timers, a console and storage; add other features before loading any. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const host = await openHost(options);
  addStorage(host);
  return host;
}
