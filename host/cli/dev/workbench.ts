import type { BaseHost } from "../../kernel/mods/index.js";
import { printable } from "../../kernel/text/index.js";
import { paint, print } from "../output.js";
import { narrate } from "../run/narrator.js";
import { builtSources, describeFault, type ShelvedMod, shelve } from "../shelf.js";

/** Keeps a host's mods the same as those on disk, as far as they work. */
export class Workbench {
  /** By place, the version that the host has. */
  private readonly shelf = new Map<string, ShelvedMod>();
  private faults = 0;

  constructor(private readonly host: BaseHost) {
    narrate(host, () => this.shelf.values());
    host.watch("fault", () => this.faults++);
  }

  async load(mods: readonly ShelvedMod[]): Promise<void> {
    for (const mod of mods) this.shelf.set(mod.place, mod);
    const sources = await builtSources(mods);
    const ranBefore = this.runningIds();
    await this.host.load(sources, { grant: "all" });
    // Mods that waited for one of these have started too.
    for (const id of this.runningIds()) if (!ranBefore.includes(id)) print(paint("green", `Loaded ${id}.`));
  }

  async remove(place: string): Promise<void> {
    const id = this.idAt(place);
    if (id !== undefined) {
      await this.host.unload(id);
      print(paint("yellow", `Unloaded ${printable(id)}.`));
    }
    this.shelf.delete(place);
  }

  async update(place: string): Promise<void> {
    const next = await shelve(place, this.host.limits);
    const id = this.idAt(place);
    const renamed = next.package.errors.length === 0 && next.package.id !== id;
    if (id !== undefined && !renamed && this.isRunning(id)) return this.reload(id, next);
    if (id !== undefined) await this.host.unload(id);
    await this.load([next]);
  }

  /** The id under which the host has this place's mod, unless a mod from another place has taken it. */
  private idAt(place: string): string | undefined {
    const id = this.shelf.get(place)?.package.id;
    const [first, second] = [...this.shelf.values()].filter((mod) => mod.package.id === id);
    const taken = second && first!.place !== place && this.isRunning(id!);
    return !taken && this.host.mods().some((status) => status.id === id) ? id : undefined;
  }

  private runningIds(): string[] {
    return this.host.mods().flatMap(({ id, state }) => (state === "running" ? [id] : []));
  }

  private isRunning(id: string): boolean {
    return this.runningIds().includes(id);
  }

  private async reload(id: string, next: ShelvedMod): Promise<void> {
    const previous = this.shelf.get(next.place)!;
    const { source } = await next.build();
    const faultsBefore = this.faults;
    this.shelf.set(next.place, next);
    const result = await this.host.reload(id, source);
    if (result.ok) return print(paint("green", `Reloaded ${id}.`));
    this.shelf.set(next.place, previous);
    if (this.faults === faultsBefore) print(describeFault("error", result.fault, next));
    if (this.isRunning(id)) print(paint("yellow", `The last working version of ${id} is still running.`));
  }
}
