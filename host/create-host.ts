import { addCommands, type Commands } from "./commands/index.js";
import { addExchange, type Exchange } from "./exchange/index.js";
import type { BaseHost } from "./mods/index.js";
import { openHost } from "./mods/open-host.js";
import type { HostOptions } from "./mods/options.js";
import { addSettings, type Settings } from "./settings/index.js";
import { addStorage } from "./storage/index.js";

/** Runs mods for a game. */
export interface Host extends BaseHost {
  readonly commands: Commands;
  readonly exchange: Exchange;
  readonly settings: Settings;
}

/**
 * Makes a host. Its mods have hooks, timers, a console, storage, settings, commands and calls to each other; add
 * other features before loading any.
 */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const host = await openHost(options);
  addStorage(host);
  return Object.assign(host, {
    commands: addCommands(host),
    exchange: addExchange(host),
    settings: addSettings(host),
  });
}
