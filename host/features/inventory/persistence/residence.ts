import type { Mod } from "../../../../sandbox/capability.js";
import { fail } from "../../../errors.js";
import { quote } from "../../../kernel/text/index.js";
import { Agenda } from "../model/agenda.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { modOf, qualify } from "../model/names.js";
import { resolveSettings, setSettings } from "../changes/refit.js";
import { type InventoryRefusal, refusal, type Result } from "../refusals.js";
import type { Scope } from "../ledger/scope.js";
import { defined, type Settings } from "../model/settings.js";
import { emptyContainer } from "../model/stack.js";
import { Returns } from "./returns.js";
import { storeRefusal, Vault } from "./vault.js";
import type { Viewers } from "../players/viewers.js";
import { Deposits } from "./deposits.js";
import { rescue } from "./rescue.js";

export type Created = Result<{ created: boolean }>;

/** About 2 ms of encoding. What falls idle together is unloaded over several ticks. */
const UNLOAD_CHARS_PER_TICK = 200_000;

/** Which inventories are in memory, and for how long. */
export class Residence {
  readonly vault: Vault;
  /** The game's that `create` opened. */
  readonly kept = new Set<string>();
  /** How many runs each mod has: two, for a moment, while it reloads. All its inventories stay loaded. */
  readonly runs = new Map<string, number>();
  /** Mods' inventories that may be stored but are not loaded, so that `create` must not make them anew. */
  private readonly blocked = new Map<string, InventoryRefusal>();
  /** Mods whose inventories are being loaded again, after the leases were lost. */
  readonly recovering = new Set<string>();
  private readonly deposits: Deposits;
  private readonly turns = new Map<string, Promise<unknown>>();
  private readonly idle = new Agenda<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly viewers: Viewers,
  ) {
    this.deposits = new Deposits(ledger);
    const returns = new Returns(ledger, this);
    this.vault = new Vault(ledger, {
      wanted: (id) => this.handOver(id),
      mayBeGone: (id) => returns.suspect(id),
    });
    ledger.watchers.push((id) => {
      if (ledger.containers.has(id)) return;
      this.kept.delete(id);
      this.idle.set(id, undefined);
    });
    ledger.forgetters.push(() => {
      const staying = [...ledger.homes.keys()].filter((id) => this.kept.has(id));
      this.kept.clear();
      for (const id of staying) this.kept.add(id);
      this.idle.clear();
    });
  }

  /** Loads all of a mod's inventories before its script runs, so that its calls can be synchronous. */
  async prepare(mod: Mod): Promise<void> {
    this.runs.set(mod.id, (this.runs.get(mod.id) ?? 0) + 1);
    mod.own(() => this.stopped(mod.id));
    await this.vault.start();
    await this.loadAllOf(mod.id);
  }

  /** Makes an inventory, or gives one that is live its new settings. The store must have been asked already. */
  declare(scope: Scope, id: string, given: Settings | undefined): Created {
    const { containers, limits, usage } = this.ledger;
    const mod = modOf(id);
    if (mod !== undefined && !containers.has(id)) {
      const blocked = this.recovering.has(mod) ? refusal("store-failed") : this.blocked.get(id);
      if (blocked) return { ...blocked };
      if ((usage.get(mod)?.ids.size ?? 0) >= limits.inventoriesPerMod) {
        fail(
          "over-quota",
          `A mod may have ${limits.inventoriesPerMod} inventories at most (inventoriesPerMod).`,
        );
      }
    }
    return this.ledger.run(scope, "create", (draft) => this.plan(draft, id, given), { unasked: true });
  }

  /** Brings an inventory into memory. With `settings`, or to be kept, it is made if it is not stored. */
  open(scope: Scope, id: string, settings: Settings | undefined, keep: boolean): Promise<Created> {
    return this.inTurn(id, async (): Promise<Created> => {
      const { containers, limits } = this.ledger;
      const temporary = this.ledger.read(
        scope,
        (draft) => settings && resolveSettings(draft, settings).temporary,
      );
      if (!containers.has(id) && !temporary) {
        const [refused] = await this.vault.fetch([id], limits.handOverMs);
        if (refused) return refused;
        this.blocked.delete(id);
      }
      if (!containers.has(id) && !settings && !keep) {
        return refusal("unknown-inventory", `There is no inventory ${quote(id)}.`);
      }
      const result = this.declare(scope, id, settings);
      if (!containers.has(id)) return result;
      if (keep) this.kept.add(id);
      this.watch(id);
      this.vault.deliver(id);
      return result;
    });
  }

  unload(id: string): Promise<Result> {
    return this.inTurn(id, async (): Promise<Result> => {
      const container = this.ledger.homes.has(id) ? this.ledger.containers.get(id) : undefined;
      if (container?.settings.temporary)
        return refusal("in-use", "A temporary inventory can only be deleted.");
      if (this.isOfRunningMod(id)) return refusal("in-use", "A mod's inventories stay loaded while it runs.");
      if (container) this.vault.unload(id);
      await this.ledger.kernel.journal.flush();
      return { ok: true };
    });
  }

  /** Runs the store's work on one inventory after the last, and gives up a lease that came to nothing. */
  inTurn<Fields>(id: string, work: () => Promise<Result<Fields>>): Promise<Result<Fields>> {
    const turn = Promise.resolve(this.turns.get(id))
      .then(() => this.vault.start())
      .then(work)
      .catch(storeRefusal)
      .finally(() => {
        this.vault.release(id);
        if (this.turns.get(id) === over) this.turns.delete(id);
      });
    const over: Promise<unknown> = turn.catch(() => undefined);
    this.turns.set(id, over);
    return this.ledger.kernel.track(turn);
  }

  /** Starts the wait after which an unused inventory is unloaded. */
  watch(id: string): void {
    if (!this.kept.has(id)) this.idle.set(id, this.ledger.host.timeMs + this.ledger.limits.inventoryIdleMs);
  }

  tick(): void {
    const { host, homes, containers, limits } = this.ledger;
    let left = UNLOAD_CHARS_PER_TICK;
    for (const id of this.idle.due(host.timeMs, () => left > 0)) {
      left -= 200;
      if (this.kept.has(id) || this.isOfRunningMod(id) || containers.get(id)?.settings.temporary) continue;
      const idleAtMs = homes.get(id)!.usedAtMs + limits.inventoryIdleMs;
      if (this.viewers.of(id).length > 0 || this.viewers.hasOwnerHere(id, false) || this.turns.has(id))
        this.watch(id);
      else if (idleAtMs > host.timeMs) this.idle.set(id, idleAtMs);
      else {
        left -= containers.get(id)!.chars;
        this.vault.unload(id);
      }
    }
    this.vault.tick();
  }

  private plan(draft: Draft, id: string, given: Settings | undefined): { created: boolean } {
    const settings = resolveSettings(draft, given ?? {});
    if (this.ledger.use(id, draft.scope) === undefined) {
      draft.written.set(id, emptyContainer(id, settings));
      draft.spend(2_000);
      return { created: true };
    }
    const { declared, configured } = draft.get(id)!;
    const next = this.ledger.catalog.shared(defined({ ...settings, temporary: declared.temporary }));
    if (given && JSON.stringify(next) !== JSON.stringify(declared)) setSettings(draft, id, next, configured);
    return { created: false };
  }

  isOfRunningMod(id: string): boolean {
    return this.runs.has(modOf(id) ?? "");
  }

  async loadAllOf(mod: string): Promise<void> {
    const stored = await this.vault.ids(qualify(mod, ""));
    const ids = stored.filter((id) => !this.ledger.containers.has(id));
    const refusals = ids.length > 0 ? await this.vault.fetch(ids, 0) : [];
    ids.forEach((id, index) => {
      if (refusals[index]) this.blocked.set(id, refusals[index]);
      else this.blocked.delete(id);
      this.vault.release(id);
      this.vault.deliver(id);
      if (this.ledger.containers.has(id)) this.watch(id);
    });
  }

  private stopped(mod: string): void {
    const left = this.runs.get(mod)! - 1;
    if (left > 0) return void this.runs.set(mod, left);
    this.runs.delete(mod);
    for (const id of [...(this.ledger.usage.get(mod)?.ids ?? [])]) {
      const temporary = this.ledger.containers.get(id)?.settings.temporary;
      const saved = temporary ? rescue(this.ledger, this.vault, this.deposits, id) : id;
      if (saved !== undefined && this.ledger.containers.has(saved)) this.watch(saved);
    }
  }

  /** Another server asks. It gets what no connected player here owns or has open, unless the game keeps it. */
  private handOver(id: string): void {
    const container = this.ledger.containers.get(id);
    if (!container || container.settings.temporary || this.isOfRunningMod(id)) return;
    const keptHere = this.kept.has(id) && typeof container.settings.owner !== "string";
    if (!keptHere && !this.viewers.hasOwnerHere(id, true) && !this.viewers.isWatched(id))
      this.vault.unload(id);
  }
}
