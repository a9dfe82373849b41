import type { Fault } from "../../../../sandbox/fault.js";
import { fail } from "../../../errors.js";
import { didYouMean, quote } from "../../text/index.js";
import { unpackAhead } from "../offloading/ahead.js";
import { arrange, obstacle, optionalMismatches } from "../ordering/admission.js";
import { Entry } from "./entry.js";
import type { BaseHost, LoadOptions, ModSource, ModStatus } from "../host.js";
import type { Manifest } from "../reading/manifest.js";
import { checkSource, type ModPackage, packageOf } from "../reading/package.js";
import { compileFault } from "./script.js";
import type { Services } from "./services.js";

/** Which mods a host has, and the loading, unloading and reloading of them, one operation at a time. */
export class Lifecycle {
  /** In load order. */
  entries: Entry[] = [];
  closed = false;
  busy = false;
  private nextRank = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly restartsDueMs = new Map<Entry, number>();

  constructor(
    private readonly services: Services,
    private readonly maxRestarts: number,
  ) {}

  async read(source: ModSource): Promise<ModPackage> {
    const { limits, catalogue, pacer } = this.services;
    const unpacked = await unpackAhead(checkSource(source), this.services);
    return pacer.step("reading", () =>
      packageOf(source, unpacked, limits, [...catalogue.permissions.keys()]),
    );
  }

  load(sources: readonly ModSource[], { grant = [], order = [] }: LoadOptions): Promise<ModStatus[]> {
    return this.inTurn(async () => {
      if (!Array.isArray(sources)) fail("bad-option", "load takes a list of mods.");
      if (!(grant === "all" || Array.isArray(grant) || typeof grant === "function")) {
        fail("bad-option", '`grant` is "all", a list of permissions, or a function that gives such a list.');
      }
      const { pacer } = this.services;
      const read: ModPackage[] = [];
      for (const source of [...sources]) {
        pacer.report({ mod: (source as ModSource | undefined)?.name ?? "", total: sources.length });
        read.push(await this.read(source));
      }
      const ids = new Set(read.map(({ id }) => id));
      this.entries = this.entries.filter((entry) => entry.run || !ids.has(entry.id));
      const taken = new Set(this.entries.map(({ id }) => id));
      const added: Entry[] = [];
      for (const mod of arrange(read, taken, order)) {
        const entry = new Entry(mod, grant, this.nextRank++, this.services, (failed) =>
          this.onFailure(failed),
        );
        pacer.report({ mod: mod.id, step: "compiling", done: added.length });
        added.push(entry);
        // One that has the id of a running mod is refused, and not kept beside it.
        if (!taken.has(mod.id)) this.entries.push(entry);
        this.warnOf(mod, mod.warnings);
        await this.admit(entry, ids);
      }
      await this.startWaiting();
      return added.map((entry) => entry.status());
    });
  }

  unload(id: string): Promise<void> {
    return this.inTurn(async () => {
      this.find(id);
      for (const entry of this.entries.filter((other) => other.id === id)) this.remove(entry);
    });
  }

  reload(id: string, source: ModSource | undefined): ReturnType<BaseHost["reload"]> {
    return this.inTurn(async () => {
      const entry = this.find(id);
      this.services.pacer.report({ mod: id });
      const next = source ? await this.read(source) : entry.mod;
      if (source) this.warnOf(next, next.warnings);
      const fault = await this.replace(entry, next);
      if (!fault) entry.restarts = 0;
      return fault ? { ok: false, reason: fault.code, message: fault.message, fault } : { ok: true };
    });
  }

  restartAll(work: (stopMods: () => void) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      let stopped: Entry[] = [];
      try {
        await work(() => {
          stopped = this.dependenciesFirst(this.entries.filter(({ state }) => state !== "refused"));
          this.restartsDueMs.clear();
          for (const entry of [...stopped].reverse()) entry.finish();
        });
      } finally {
        for (const entry of stopped) await this.admit(Object.assign(entry, { restarts: 0 }));
        await this.startWaiting();
      }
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
    const turn = this.closed
      ? (async () => fail("closed", "The host is closed."))()
      : this.queue.then(() => this.work(task));
    this.queue = turn.catch(() => undefined);
    return this.services.answers.track(turn);
  }

  private async work<Result>(task: () => Promise<Result>): Promise<Result> {
    this.busy = true;
    try {
      return await task();
    } finally {
      this.busy = false;
      this.services.pacer.finish();
      if (!this.closed) for (const extension of this.services.extensions) extension.settled?.();
    }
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
    const broken = next.errors[0] ?? (await compileFault(next, this.services));
    // Only now, since other mods may have stopped while it compiled.
    const fault = broken ?? this.obstacleTo(next, entry) ?? this.identityFault(entry, next);
    if (fault) return fault;
    const previous = entry.run?.alive ? entry.mod : undefined;
    this.finish(entry);
    entry.mod = next;
    await entry.start();
    const failure = entry.run ? undefined : entry.fault;
    if (failure && previous) {
      entry.mod = previous;
      await this.admit(entry);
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

  /** Starts the mods whose dependencies have come, and tells those whose dependency came at the wrong version. */
  private async startWaiting(): Promise<void> {
    const tried = new Set<Entry>();
    const ready = (entry: Entry): boolean =>
      entry.waiting &&
      !tried.has(entry) &&
      Object.keys(entry.mod.manifest!.dependencies).every((id) =>
        this.running().some((other) => other.id === id),
      ) &&
      this.obstacleTo(entry.mod, entry)?.message !== entry.fault?.message;
    for (let entry = this.entries.find(ready); entry; entry = this.entries.find(ready)) {
      tried.add(entry);
      await this.admit(entry);
    }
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

  /** Load order, but that a mod which had to wait for a dependency comes after it. */
  private dependenciesFirst(entries: readonly Entry[]): Entry[] {
    const [seen, ordered] = [new Set<Entry>(), [] as Entry[]];
    const visit = (entry: Entry): void => {
      if (seen.has(entry)) return;
      seen.add(entry);
      entries.filter(({ id }) => Object.hasOwn(entry.mod.manifest!.dependencies, id)).forEach(visit);
      ordered.push(entry);
    };
    entries.forEach(visit);
    return ordered;
  }

  private stopDependents(of: Entry): void {
    for (const entry of this.dependents(of)) {
      if (!entry.run?.alive) continue;
      entry.finish();
      entry.waiting = true;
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
    if (entry.restarts >= this.maxRestarts || entry.waiting) return;
    this.restartsDueMs.set(entry, clock.timeMs + limits.restartDelayMs * 2 ** entry.restarts);
  }

  private warnOf({ id }: ModPackage, warnings: readonly Fault[]): void {
    for (const warning of warnings) this.services.events.emit("warning", { mod: id, ...warning });
  }
}
