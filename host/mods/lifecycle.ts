import type { Fault } from "../../sandbox/fault.js";
import { fail } from "../errors/index.js";
import { didYouMean, quote } from "../text/index.js";
import { obstacle, optionalMismatches } from "./admission.js";
import { Entry } from "./entry.js";
import type { Host, LoadOptions, ModSource, ModStatus } from "./host.js";
import type { Manifest } from "./manifest.js";
import { loadOrder } from "./order.js";
import { type ModPackage, readPackage } from "./package.js";
import { compileFault } from "./script.js";
import type { Services } from "./services.js";

/** Faults that leave a mod waiting for another, rather than broken itself. */
const WAITING = ["dependency-stopped", "missing-dependency"];

/** Which mods a host has, and the loading, unloading and reloading of them, one operation at a time. */
export class Lifecycle {
  /** In load order. */
  entries: Entry[] = [];
  closed = false;
  private nextRank = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly restartsDueMs = new Map<Entry, number>();

  constructor(
    private readonly services: Services,
    private readonly maxRestarts: number,
  ) {}

  read(source: ModSource): ModPackage {
    const { limits, catalogue } = this.services;
    return readPackage(source, limits, [...catalogue.permissions.keys()]);
  }

  load(sources: readonly ModSource[], { grant = [], order = [] }: LoadOptions): Promise<ModStatus[]> {
    return this.inTurn(async () => {
      if (!Array.isArray(sources)) fail("bad-option", "load takes a list of mods.");
      if (!(grant === "all" || Array.isArray(grant) || typeof grant === "function")) {
        fail("bad-option", '`grant` is "all", a list of permissions, or a function that gives such a list.');
      }
      const mods = sources
        .map((source) => this.read(source))
        .sort((a, b) => (a.id < b.id ? -1 : Number(a.id > b.id)));
      const ids = new Set(mods.map(({ id }) => id));
      this.entries = this.entries.filter((entry) => entry.run || !ids.has(entry.id));
      for (const mod of mods) this.checkUnique(mod, mods);
      const sound = new Map(mods.filter(({ errors }) => errors.length === 0).map((mod) => [mod.id, mod]));
      const { ids: sorted, cycles } = loadOrder(
        [...sound.values()].map((mod) => mod.manifest!),
        order,
      );
      for (const [id, cycle] of cycles) {
        const message = `It depends on itself: ${cycle.join(" → ")}.`;
        sound
          .get(id)!
          .errors.push({ code: "dependency-cycle", message, ...sound.get(id)!.locate("dependencies") });
      }
      const added: Entry[] = [];
      for (const mod of [
        ...sorted.map((id) => sound.get(id)!),
        ...mods.filter((mod) => sound.get(mod.id) !== mod),
      ]) {
        const entry = new Entry(mod, grant, this.nextRank++, this.services, (failed) =>
          this.onFailure(failed),
        );
        added.push(entry);
        this.entries.push(entry);
        this.warnOf(mod, mod.warnings);
        await this.admit(entry, ids);
      }
      return added.map((entry) => entry.status());
    });
  }

  unload(id: string): Promise<void> {
    return this.inTurn(async () => {
      this.find(id);
      for (const entry of this.entries.filter((other) => other.id === id)) this.remove(entry);
    });
  }

  reload(id: string, source: ModSource | undefined): ReturnType<Host["reload"]> {
    return this.inTurn(async () => {
      const entry = this.find(id);
      const next = source ? this.read(source) : entry.mod;
      if (source) this.warnOf(next, next.warnings);
      const fault = await this.replace(entry, next);
      if (!fault) entry.restarts = 0;
      return fault ? { ok: false, reason: fault.code, fault } : { ok: true };
    });
  }

  /** Restarts the failed mods whose wait is over. */
  tick(): void {
    for (const [entry, dueMs] of this.restartsDueMs) {
      if (dueMs > this.services.clock.timeMs) continue;
      this.restartsDueMs.delete(entry);
      entry.restarts++;
      this.inTurn(async () => {
        if (!entry.run && this.entries.includes(entry)) await this.replace(entry, entry.mod);
      }).catch((error: unknown) => entry.hostError(`Restarting "${entry.id}"`, error));
    }
  }

  close(): Promise<void> {
    const closing = this.inTurn(async () => {
      for (const entry of [...this.entries].reverse()) this.remove(entry);
    });
    this.closed = true;
    return closing;
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const turn = this.closed ? (async () => fail("closed", "The host is closed."))() : this.queue.then(task);
    this.queue = turn.catch(() => undefined);
    return this.services.answers.track(turn);
  }

  private find(id: string): Entry {
    const { entries } = this;
    const hint = (): string =>
      didYouMean(
        id,
        entries.map((entry) => entry.id),
      );
    return (
      entries.find((entry) => entry.id === id) ??
      fail("unknown-mod", `No mod has the id ${quote(id)}.${hint()}`)
    );
  }

  /** Of two new mods with one id, neither is the obvious choice, so both are refused. */
  private checkUnique(mod: ModPackage, batch: readonly ModPackage[]): void {
    if (!mod.manifest) return;
    const twin = batch.some((other) => other !== mod && other.manifest?.id === mod.id);
    if (!twin && !this.entries.some((entry) => entry.id === mod.id)) return;
    const message = twin
      ? `Two mods have the id "${mod.id}". Remove one.`
      : `A mod "${mod.id}" is running already.`;
    mod.errors.push({ code: "duplicate-id", message, ...mod.locate("id") });
  }

  private running(except?: Entry): Manifest[] {
    return this.entries.flatMap((entry) =>
      entry !== except && entry.run?.alive ? [entry.run.manifest] : [],
    );
  }

  private obstacleTo(mod: ModPackage, entry: Entry, coming: Iterable<string> = []): Fault | undefined {
    const known = new Set([...this.entries.map(({ id }) => id), ...coming]);
    return mod.errors[0] ?? obstacle(mod, this.running(entry), known);
  }

  private async admit(entry: Entry, coming?: Iterable<string>): Promise<void> {
    const fault = this.obstacleTo(entry.mod, entry, coming);
    if (fault) return entry.refuse(fault);
    this.warnOf(entry.mod, optionalMismatches(entry.mod, this.running()));
    await entry.start();
  }

  /** Gives why `next` could not take the entry's place, if it could not. */
  private async replace(entry: Entry, next: ModPackage): Promise<Fault | undefined> {
    const fault =
      this.obstacleTo(next, entry) ??
      this.identityFault(entry, next) ??
      (await compileFault(next, this.services));
    if (fault) return fault;
    const previous = entry.run?.alive ? entry.mod : undefined;
    this.finish(entry);
    entry.mod = next;
    await entry.start();
    const failure = entry.run ? undefined : entry.fault;
    if (failure && previous) {
      entry.mod = previous;
      await entry.start();
    }
    await this.startWaiting();
    return failure;
  }

  /** A mod whose manifest could not be read went by its source's name, and may now take its own. */
  private identityFault(entry: Entry, next: ModPackage): Fault | undefined {
    const place = next.locate("id");
    if (entry.mod.manifest && next.id !== entry.id) {
      return { code: "bad-manifest", message: `A reload cannot change the id from "${entry.id}".`, ...place };
    }
    const taken = this.entries.some((other) => other !== entry && other.run && other.id === next.id);
    if (taken) return { code: "duplicate-id", message: `A mod "${next.id}" is running already.`, ...place };
    const needs = (mod: Entry): boolean => Object.hasOwn(next.manifest!.dependencies, mod.id);
    const circular = [entry, ...this.dependents(entry)].find(needs);
    if (!circular) return undefined;
    return {
      code: "dependency-cycle",
      message: `It depends on itself, through "${circular.id}".`,
      ...next.locate("dependencies"),
    };
  }

  private async startWaiting(): Promise<void> {
    const ready = (entry: Entry): boolean =>
      !entry.run && WAITING.includes(entry.fault?.code ?? "") && !this.obstacleTo(entry.mod, entry);
    for (let entry = this.entries.find(ready); entry; entry = this.entries.find(ready)) await entry.start();
  }

  /** The running mods that need this one, however indirectly, each before those that it needs. */
  private dependents(of: Entry, found = new Set<Entry>()): Set<Entry> {
    for (const entry of [...this.entries].reverse()) {
      if (found.has(entry) || !entry.run?.alive || !Object.hasOwn(entry.run.manifest.dependencies, of.id))
        continue;
      this.dependents(entry, found).add(entry);
    }
    return found;
  }

  private stopDependents(of: Entry): void {
    for (const entry of this.dependents(of)) {
      if (!entry.run?.alive) continue;
      entry.finish();
      entry.stop({ code: "dependency-stopped", message: `It needs "${of.id}", which has stopped.` });
    }
  }

  private finish(entry: Entry): void {
    this.restartsDueMs.delete(entry);
    if (entry.run) this.stopDependents(entry);
    entry.finish();
  }

  private remove(entry: Entry): void {
    this.finish(entry);
    this.entries = this.entries.filter((other) => other !== entry);
    this.services.events.emit("state", { mod: entry.id, state: "unloaded" });
  }

  private onFailure(entry: Entry): void {
    const { clock, limits } = this.services;
    this.stopDependents(entry);
    if (entry.restarts >= this.maxRestarts || WAITING.includes(entry.fault!.code)) return;
    this.restartsDueMs.set(entry, clock.timeMs + limits.restartDelayMs * 2 ** entry.restarts);
  }

  private warnOf({ id }: ModPackage, warnings: readonly Fault[]): void {
    for (const warning of warnings) this.services.events.emit("warning", { mod: id, ...warning });
  }
}
