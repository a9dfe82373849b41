import type { Dispose } from "../../../sandbox/capability.js";
import type { Callback } from "../../../sandbox/schemas.js";
import { type BaseHost, type Kernel, kernelOf, type Manifest } from "../../kernel/mods/index.js";
import { Watchers } from "../../kernel/mods/for-features/watchers.js";
import { netOf } from "../../kernel/net/index.js";
import { ModSettings } from "./mod-settings.js";
import { WORLD } from "./saved-values.js";
import type { SettingChange, SettingValue } from "./settings.js";

/** The topic of the game's watchers. A mod's is "id key". */
const EVERYTHING = "";
const DONE = { ok: true, value: undefined } as const;

/** The settings of all of a host's mods, and who watches them. */
export class AllSettings {
  private readonly byMod = new Map<string, ModSettings>();
  private readonly watchers = new Watchers();
  private readonly kernel: Kernel;

  constructor(private readonly host: BaseHost) {
    const kernel = (this.kernel = kernelOf(host));
    kernel.extend({
      prepare: (mod) => this.declare(mod.manifest),
      tick: () => this.watchers.deliver(),
      restored: () => this.readAgain(),
    });
    kernel.journal.onLost(() => void this.readAgain());
    // The player may have changed something on another server.
    if (kernel.journal.server !== undefined)
      netOf(host).channel("modyard.settings", { joined: ({ id }) => void this.readAgain(id) });
  }

  /** Makes a mod's settings readable, whether or not it runs. */
  async declare(manifest: Manifest): Promise<void> {
    const { id } = manifest;
    if (!this.byMod.has(id) && Object.keys(manifest.settings).length === 0) return;
    const settings = this.of(id);
    this.byMod.set(id, settings);
    await settings.declare(manifest);
  }

  /** A mod that is not known has no settings. */
  of(id: string): ModSettings {
    return (
      this.byMod.get(id) ??
      new ModSettings(id, this.kernel, this.host.limits.settingChars, (key, owner) => {
        this.watchers.mark(`${id} ${key}`, owner);
        this.watchers.mark(EVERYTHING, JSON.stringify([id, key, owner]));
      })
    );
  }

  watchOne(
    id: string,
    key: string,
    listener: Callback<[SettingValue, string | undefined], unknown>,
  ): Dispose {
    return this.watchers.add(`${id} ${key}`, (owner) =>
      this.kernel.request(listener, this.of(id).get(key, owner)!, owner || undefined),
    );
  }

  watchAll(listener: Callback<[SettingChange], unknown>): Dispose {
    return this.watchers.add(EVERYTHING, (subject) => {
      const [mod, key, owner] = JSON.parse(subject) as [string, string, string];
      const value = this.of(mod).get(key, owner);
      return value === undefined
        ? DONE
        : listener.call({ mod, key, ...(owner !== WORLD && { player: owner }), value });
    });
  }

  /** Tells watchers now, unless a mod's code is running: it would pay for them. */
  announce(): void {
    if (!this.kernel.active) this.watchers.deliver();
  }

  private async readAgain(player?: string): Promise<void> {
    const reads = [...this.byMod].map(([mod, settings]) =>
      this.kernel.track(settings.read(player)).then(
        () => this.announce(),
        (cause: unknown) => {
          const message = `The mod's settings could not be read again: ${String(cause)}`;
          this.kernel.warn({ mod, code: "store-unavailable", message, cause });
        },
      ),
    );
    await Promise.all(reads);
  }
}
