import type { Mod } from "../../../../sandbox/capability.js";
import { type Grids, gridsOn } from "../../../kernel/wasm-core/index.js";
import { fail } from "../../../errors.js";
import type { Limits } from "../../../limits.js";
import { type BaseHost, type Kernel, kernelOf } from "../../../kernel/mods/index.js";
import type { InventoryOptions } from "./options.js";
import { netOf, type Position } from "../../../kernel/net/index.js";
import { Register } from "./credentials.js";
import { Catalog } from "../catalog/catalog.js";
import { Draft, FUEL } from "./draft.js";
import { type InventoryChange, type InventoryHooks, inventoryHooks } from "../hooks.js";
import { isStackId, modOf } from "../model/names.js";
import { catchUp } from "../changes/refit.js";
import { type InventoryRefusal, refusal, refusalFrom, refuse, type Result, vetoed } from "../refusals.js";
import { newsOf } from "./news.js";
import { checkRules, checkSizes } from "./rules.js";
import { Scope } from "./scope.js";
import type { Container } from "../model/stack.js";
import { outermost, withBags } from "../model/tree.js";

export type Plan<Fields> = (draft: Draft) => Fields;

type Planned<Fields> = Result<{ draft: Draft; fields: Fields }>;

export interface RunOptions {
  /** Plans and asks the hooks, and commits nothing. */
  dryRun?: boolean;
  /** The hooks cannot refuse it. */
  unasked?: boolean;
  /** Neither can weight limits and lists. */
  unruled?: boolean;
}

/** What is known of an outermost inventory while it is loaded. */
interface Home {
  /** The catalog's revision that it has caught up with. */
  revision: number;
  usedAtMs: number;
  /** The tick in which a mod last paid for saving it. */
  paidInTick: number;
}

/** The live inventories, and the one way to change them: plan, ask the hooks, check again, commit, announce. */
export class Ledger {
  readonly catalog = new Catalog();
  readonly containers = new Map<string, Container>();
  readonly homes = new Map<string, Home>();
  /** What each mod's loaded inventories take. */
  readonly usage = new Map<string, { chars: number; ids: Set<string> }>();
  /** The stacks whose use handlers are running, with the container of each. */
  readonly inUse = new Map<string, string>();
  /** Told, within a commit, of each outermost inventory that changed, appeared or went. They must not call out. */
  readonly watchers: ((id: string, was: Container | undefined, stored: boolean) => void)[] = [];
  /** Told, at the end of a commit, of its changes. They must not call out either. */
  readonly recorders: ((changes: readonly InventoryChange[]) => void)[] = [];
  /** Where each pile of dropped items lies. */
  readonly piles = new Map<string, Position>();
  readonly register: Register;
  /** Told after `evictSaved`, which spares the watchers most of the inventories. */
  readonly forgetters: (() => void)[] = [];
  readonly game: Scope;
  readonly hooks: InventoryHooks;
  readonly limits: Limits;
  readonly kernel: Kernel;
  readonly grids: Grids;
  idPrefix = "#0.";
  lastId = 0;

  private revision = 0;
  private readonly scopes = new WeakMap<Mod, Scope>();
  private readonly unannounced: (() => void)[] = [];

  constructor(
    readonly host: BaseHost,
    readonly options: InventoryOptions,
  ) {
    this.kernel = kernelOf(host);
    this.register = new Register(this.kernel, options);
    this.limits = host.limits;
    this.grids = gridsOn(this.kernel.core);
    this.game = new Scope(this.catalog, this.containers);
    this.hooks = inventoryHooks((mod) => this.scopeOf(mod));
  }

  now(): number {
    const now = this.options.now ? this.options.now() : this.host.timeMs;
    // It is written into every record, which could then not be read.
    if (!Number.isFinite(now))
      fail("bad-option", "The `now` of addInventory must give a finite number of milliseconds.");
    return now;
  }

  positionOf(player: string): Position | undefined {
    return netOf(this.host).player(player)?.position;
  }

  scopeOf(mod: Mod): Scope {
    let scope = this.scopes.get(mod);
    if (!scope) this.scopes.set(mod, (scope = new Scope(this.catalog, this.containers, mod)));
    return scope;
  }

  /** Marks an inventory as used, brings it up to date with the catalog, and gives the id of its outermost holder. */
  use(id: string, payer?: Scope): string | undefined {
    const container = this.containers.get(id);
    if (!container) return undefined;
    const root = outermost(this.containers, container).id;
    const home = this.homes.get(root)!;
    home.usedAtMs = this.host.timeMs;
    if (home.revision !== this.catalog.revision) {
      home.revision = this.catalog.revision;
      const draft = new Draft(this, this.game, "");
      try {
        catchUp(draft, root);
        if (draft.written.size > 0) this.commit(draft);
        else this.tell(root, this.containers.get(root), true);
      } catch (thrown) {
        // Weights past what can be summed exactly: the old ones stand.
        refusalFrom(thrown);
      }
      payer?.mod?.charge(draft.fuel);
    }
    return root;
  }

  /** Answers a question. What `query` changes in its draft is thrown away. */
  read<Answer>(scope: Scope, query: Plan<Answer>): Answer {
    const draft = new Draft(this, scope, "");
    try {
      return query(draft);
    } finally {
      scope.mod?.charge(draft.fuel);
    }
  }

  run<Fields>(scope: Scope, action: string, plan: Plan<Fields>, options: RunOptions = {}): Result<Fields> {
    const approved = this.approve(scope, action, plan, options);
    if (!approved.ok) return approved;
    if (!options.dryRun) {
      const news = newsOf(approved.draft, this.host, this.hooks);
      this.commit(approved.draft);
      this.announce(news);
    }
    return { ok: true, ...approved.fields };
  }

  /** Everything short of the commit. If a hook changed anything, the plan must still come to the same changes. */
  approve<Fields>(
    scope: Scope,
    action: string,
    plan: Plan<Fields>,
    options: RunOptions = {},
  ): Planned<Fields> {
    const planned = this.plan(scope, action, plan, options);
    if (!planned.ok || options.unasked) return planned;
    const { changes } = planned.draft;
    const revision = this.revision + this.catalog.revision;
    const veto = this.ask(changes, options.dryRun);
    if (veto || revision === this.revision + this.catalog.revision) return veto ?? planned;
    const again = this.plan(scope, action, plan, options);
    return !again.ok || JSON.stringify(again.draft.changes) === JSON.stringify(changes)
      ? again
      : refusal("changed");
  }

  /** Makes containers live as they were read from the store. */
  admit(containers: readonly Container[]): void {
    this.apply(new Map(containers.map((container) => [container.id, container])), true);
  }

  /** Forgets an inventory, leaving the store as it is. */
  evict(id: string): void {
    const inside = withBags(this.containers, this.containers.get(id)!);
    this.apply(new Map(inside.map((container) => [container.id, undefined])), true);
  }

  /**
   * Forgets all saved inventories, at little cost for each, and gives them. Watchers hear only of those of mods and
   * those in `watched`.
   */
  evictSaved(watched: Iterable<string>): Container[] {
    const { containers, homes } = this;
    const [saved, temporary]: [Container[], Container[]] = [[], []];
    for (const container of containers.values()) {
      if (!isStackId(container.id)) (container.settings.temporary ? temporary : saved).push(container);
    }
    for (const id of [...watched, ...[...this.usage.values()].flatMap(({ ids }) => [...ids])]) {
      if (homes.has(id) && !containers.get(id)!.settings.temporary) this.evict(id);
    }
    const staying = temporary.map(
      (root) => [root.id, homes.get(root.id)!, withBags(containers, root)] as const,
    );
    this.revision++;
    containers.clear();
    homes.clear();
    for (const [id, home, inside] of staying) {
      homes.set(id, home);
      for (const container of inside) containers.set(container.id, container);
    }
    for (const forget of this.forgetters) forget();
    return saved;
  }

  private ask(changes: readonly InventoryChange[], dryRun = false): InventoryRefusal | undefined {
    for (const change of changes) {
      const verdict = this.host.fire(this.hooks.beforeChange, dryRun ? { ...change, dryRun } : change);
      if (!verdict.ok) return vetoed(verdict);
    }
    return undefined;
  }

  /** Changes that handlers make are announced after those under way, so that events come in the order of commits. */
  private announce(news: readonly (() => void)[]): void {
    const { unannounced } = this;
    const underWay = unannounced.length > 0;
    for (const tell of news) unannounced.push(tell);
    if (underWay) return;
    try {
      for (const tell of unannounced) tell();
    } finally {
      unannounced.length = 0;
    }
  }

  private plan<Fields>(
    scope: Scope,
    action: string,
    plan: Plan<Fields>,
    { unruled }: RunOptions,
  ): Planned<Fields> {
    const draft = new Draft(this, scope, action);
    try {
      const fields = plan(draft);
      for (const finish of draft.postponed) finish();
      draft.step = undefined;
      if (!unruled) checkRules(draft);
      checkSizes(draft);
      this.checkInUse(draft);
      for (const guard of draft.guards) guard();
      return { ok: true, draft, fields };
    } catch (thrown) {
      const refused = refusalFrom(thrown);
      draft.fuel += FUEL.refusal;
      return draft.step === undefined ? refused : { ...refused, step: draft.step };
    } finally {
      scope.mod?.charge(draft.fuel);
    }
  }

  private checkInUse(draft: Draft): void {
    for (const [stackId, id] of this.inUse) {
      const countIn = (container: Container | undefined): number =>
        container?.stacks.find((stack) => stack.id === stackId)?.count ?? 0;
      if (countIn(draft.get(id)) < countIn(this.containers.get(id))) refuse("in-use");
    }
  }

  private commit(draft: Draft): void {
    this.lastId = draft.lastId;
    this.apply(draft.written, false);
    for (const effect of draft.effects) effect();
    for (const recorder of this.recorders) recorder(draft.changes);
    if (draft.scope.mod) this.chargeForSaving(draft.scope.mod, draft);
  }

  /** The whole of an inventory is encoded for the store, about once a tick, however little of it changed. */
  private chargeForSaving(mod: Mod, { written }: Draft): void {
    for (const [id, container] of written) {
      const home = this.homes.get(id);
      if (!home || !container || container.settings.temporary || home.paidInTick === this.host.ticks)
        continue;
      home.paidInTick = this.host.ticks;
      mod.charge(500 + (container.chars >> 1));
    }
  }

  private apply(written: ReadonlyMap<string, Container | undefined>, stored: boolean): void {
    this.revision++;
    const roots: [string, Container | undefined][] = [];
    for (const [id, container] of written) {
      if (!isStackId(id)) roots.push([id, this.containers.get(id)]);
      if (container) this.containers.set(id, container);
      else this.containers.delete(id);
    }
    for (const [id, was] of roots) {
      const is = this.containers.get(id);
      if (!is) this.homes.delete(id);
      else if (!was) this.homes.set(id, { revision: -1, usedAtMs: this.host.timeMs, paidInTick: -1 });
      this.countUsage(id, was, is);
      this.tell(id, was, stored);
    }
  }

  private tell(id: string, was: Container | undefined, stored: boolean): void {
    for (const watcher of this.watchers) watcher(id, was, stored);
  }

  private countUsage(id: string, was: Container | undefined, is: Container | undefined): void {
    const mod = modOf(id);
    if (mod === undefined) return;
    const usage = this.usage.get(mod) ?? { chars: 0, ids: new Set<string>() };
    usage.chars += (is?.chars ?? 0) - (was?.chars ?? 0);
    if (is) usage.ids.add(id);
    else usage.ids.delete(id);
    if (usage.ids.size > 0) this.usage.set(mod, usage);
    else this.usage.delete(mod);
  }
}
