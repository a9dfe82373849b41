import * as z from "zod";
import { callback } from "../../../sandbox/schemas.js";
import { Authors } from "../../kernel/mods/for-features/author.js";
import type { BaseHost, Manifest } from "../../kernel/mods/index.js";
import type { Reply } from "../../kernel/net/index.js";
import { AllSettings } from "./all-settings.js";
import { settingsCapability } from "./capability.js";
import type { SettingChange, Settings } from "./settings.js";

/** What other features need of settings. */
export interface HostSettings extends Settings {
  /** Makes the settings of a mod that is not running readable and writable. */
  declare(manifest: Manifest): Promise<void>;
}

const changeListener = callback([z.custom<SettingChange>()]);
const byHost = new WeakMap<BaseHost, HostSettings>();

/** Every host has settings. */
export function settingsOf(host: BaseHost): HostSettings {
  return byHost.get(host)!;
}

/** Offers the `settings` capability, and gives the game's side of it. */
export function addSettings(host: BaseHost): Settings {
  const all = new AllSettings(host);
  const authors = new Authors(host);
  function announced(reply: Reply): Reply {
    if (reply.ok) all.announce();
    return reply;
  }
  const settings: Settings = {
    get: (mod, key, player) => all.of(mod).get(key, player),
    set: (mod, key, value, player) => announced(all.of(mod).set(key, value, player)),
    reset: (mod, key, player) => announced(all.of(mod).reset(key, player)),
    list: (mod, player) => all.of(mod).list(player),
    watch: (listener) => all.watchAll(authors.fromGame("settings.watch", changeListener, listener)),
  };
  host.offer(settingsCapability(host, all));
  byHost.set(host, { ...settings, declare: (manifest) => all.declare(manifest) });
  return settings;
}
