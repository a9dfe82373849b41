import { addCommands, type Commands } from "./commands/index.js";
import type { Host } from "./mods/index.js";
import { openHost } from "./mods/open-host.js";
import type { HostOptions } from "./mods/options.js";
import { addStorage } from "./storage/index.js";

/** Runs mods for a game. */
export interface GameHost extends Host {
  readonly commands: Commands;
}

/** Makes a host. Its mods have hooks, timers, a console, storage and commands; add other features before loading any. */
export async function createHost(options: HostOptions = {}): Promise<GameHost> {
  const host = await openHost(options);
  addStorage(host);
  return Object.assign(host, { commands: addCommands(host) });
}
