import { addCommands } from "./features/commands/add-commands.js";
import type { Commands } from "./features/commands/public.js";
import { addExchange } from "./features/between-mods/add-exchange.js";
import type { Exchange } from "./features/between-mods/public.js";
import type { BaseHost } from "./kernel/mods/index.js";
import { type HostOptions, openHost } from "./kernel/mods/open-host.js";
import { addSaves } from "./features/saves/add-saves.js";
import type { Saves } from "./features/saves/public.js";
import { addSettings } from "./features/settings/add-settings.js";
import type { Settings } from "./features/settings/public.js";
import { addStorage } from "./features/mod-storage/add-storage.js";

/** Runs mods for a game. */
export interface Host extends BaseHost, Saves {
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
    ...addSaves(host),
  });
}
