import {
  type Fault,
  type BaseHost,
  kernelOf,
  type Manifest,
  type ModPackage,
  type ModSource,
  type RunningMod,
} from "../../kernel/mods/index.js";
import { settingsOf } from "../settings/index.js";
import type { Library } from "./library.js";
import { plan } from "./plan.js";

interface Loaded {
  mod: ModPackage;
  /** What the mod gets whenever the host starts it. */
  granted: readonly string[];
}

const sourceOf = ({ id, files }: ModPackage): ModSource => ({ name: id, files: Object.fromEntries(files) });

/** Makes the host run what the library says, restarting as few mods as it can. */
export class Runner {
  /** Why enabled mods were not given to the host. */
  obstacles = new Map<string, Fault>();
  /** In load order. */
  private readonly loaded = new Map<string, Loaded>();
  /** The update under way. The old version keeps its own grants, should it have to start again. */
  private trial: { old: Manifest; granted: readonly string[] } | undefined;

  constructor(
    private readonly host: BaseHost,
    private readonly library: Library,
  ) {
    host.watch("state", ({ mod, state }) => state === "unloaded" && this.loaded.delete(mod));
  }

  /** Whether the host has this mod from the manager. */
  has(id: string): boolean {
    return this.loaded.has(id);
  }

  async apply(): Promise<void> {
    const fixed = kernelOf(this.host)
      .running()
      .filter(({ id }) => !this.has(id));
    const { running, obstacles } = plan(
      this.library,
      fixed.map(({ manifest }) => manifest),
    );
    this.noteObstacles(obstacles);
    for (const mod of running) await this.regrant(mod);
    const kept = await this.unloadStrays(running);
    await this.load(running.slice(kept));
    for (const { id, manifest } of this.library.all()) {
      if (manifest && !this.has(id) && !fixed.some((mod) => mod.id === id))
        await settingsOf(this.host).declare(manifest);
    }
  }

  /** Puts a new version in the place of one that runs. If it cannot start, gives why, and the old one runs on. */
  async update(mod: ModPackage, granted: readonly string[]): Promise<Fault | undefined> {
    const loaded = this.loaded.get(mod.id);
    const old = this.runOf(mod.id);
    if (!loaded || !old) return undefined;
    this.trial = { old: old.manifest, granted };
    const outcome = await this.host.reload(mod.id, sourceOf(mod)).finally(() => (this.trial = undefined));
    if (!outcome.ok) return outcome.fault;
    Object.assign(loaded, { mod, granted });
    return undefined;
  }

  private readonly grant = (manifest: Manifest): readonly string[] => {
    const { trial } = this;
    const isNew = trial?.old.id === manifest.id && trial.old !== manifest;
    return isNew ? trial.granted : (this.loaded.get(manifest.id)?.granted ?? []);
  };

  private runOf(id: string): RunningMod | undefined {
    return kernelOf(this.host)
      .running()
      .find((mod) => mod.id === id);
  }

  /** Hooks run in load order, so every mod after one that moves or arrives starts anew. Gives how many stay. */
  private async unloadStrays(running: readonly ModPackage[]): Promise<number> {
    const wanted = [...this.loaded.values()].filter(({ mod }) => running.includes(mod));
    const firstStray = wanted.findIndex(({ mod }, i) => mod !== running[i]);
    const kept = firstStray < 0 ? wanted : wanted.slice(0, firstStray);
    for (const [id, loaded] of [...this.loaded].reverse()) {
      if (!kept.includes(loaded) && this.has(id)) await this.host.unload(id);
    }
    return kept.length;
  }

  private async regrant(mod: ModPackage): Promise<void> {
    const loaded = this.loaded.get(mod.id);
    const granted = this.library.granted(mod);
    if (loaded?.mod !== mod || String(loaded.granted) === String(granted)) return;
    loaded.granted = granted;
    const { ok } = await this.host.reload(mod.id);
    // A reload that is refused leaves the old run, with what has just been declined.
    if (!ok && this.runOf(mod.id)) await this.host.unload(mod.id);
  }

  private async load(mods: readonly ModPackage[]): Promise<void> {
    for (const mod of mods) this.loaded.set(mod.id, { mod, granted: this.library.granted(mod) });
    await this.host.load(mods.map(sourceOf), { grant: this.grant, order: mods.map(({ id }) => id) });
  }

  private noteObstacles(obstacles: Map<string, Fault>): void {
    for (const [mod, fault] of obstacles) {
      if (this.obstacles.get(mod)?.message !== fault.message) kernelOf(this.host).warn({ mod, ...fault });
    }
    this.obstacles = obstacles;
  }
}
