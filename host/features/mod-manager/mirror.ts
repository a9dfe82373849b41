import type { BaseHost, HostEvents } from "../../kernel/mods/index.js";
import { type Channel, netOf } from "../../kernel/net/index.js";
import { conflictSources } from "../../kernel/patches/registry.js";
import { type SettingField, settingsOf } from "../settings/index.js";
import type { ManagedMod, Manager } from "./manager.js";
import type { ManagerShape } from "./shape.js";

/** How often, in game time, usage and faults are sent and the game is asked again who may manage. */
const REPORT_MS = 500;
/** No player has this id, and so it has saved nothing. */
const NOBODY = "";
const MAX_CONFLICTS = 200;
const PARTS = ["card", "details", "settings"] as const;

/** Keeps each player's view of the mods up to date, sending only what that player may see. */
export class Mirror {
  /** Whether each player was allowed to manage when last asked. */
  private readonly roles = new Map<string, boolean>();
  /** Players who are owed everything, and those owed one mod's settings. */
  private readonly stale = new Set<string>();
  private readonly staleSettings = new Map<string, Set<string>>();
  /** The mods that each player has been shown, each with its card and blank form as JSON, to tell a change by. */
  private readonly shown = new Map<string, ReadonlyMap<string, string>>();
  private reportIsDue = false;
  private conflictsVersion: number | undefined;
  private last = { timeMs: 0, ticks: 0, fuel: new Map<string, number>() };
  private fuelPerTick = new Map<string, number>();

  constructor(
    private readonly host: BaseHost,
    private readonly manager: Manager,
    private readonly channel: () => Channel<ManagerShape>,
    private readonly mayManage: (player: string) => boolean,
  ) {}

  /** Asks the game, and makes the player's view follow its answer. */
  checkRole(player: string): boolean {
    const may = this.mayManage(player);
    if (this.roles.get(player) !== may) this.stale.add(player);
    this.roles.set(player, may);
    return may;
  }

  left(player: string): void {
    for (const players of [this.roles, this.stale, this.shown]) players.delete(player);
  }

  modsChanged(): void {
    for (const player of this.roles.keys()) this.stale.add(player);
    netOf(this.host).flushSoon();
  }

  settingChanged(mod: string, player: string | undefined): void {
    const players = this.staleSettings.get(mod) ?? new Set();
    for (const id of player === undefined ? this.managers() : [player]) players.add(id);
    this.staleSettings.set(mod, players);
    netOf(this.host).flushSoon();
  }

  progressed({ mod, step, done, total }: HostEvents["progress"]): void {
    const shown = step === "done" ? undefined : { mod: mod.slice(0, 100), done, total };
    this.channel().set(shown ? this.managers() : [...this.roles.keys()], "loading", shown);
  }

  tick(): void {
    if (this.host.timeMs - this.last.timeMs < REPORT_MS) return;
    for (const player of this.roles.keys()) this.checkRole(player);
    this.measure();
    this.reportIsDue = true;
  }

  send(): void {
    const managers = this.reportIsDue ? this.managers() : [];
    this.reportIsDue = false;
    const mods = this.stale.size + managers.length > 0 ? this.manager.list() : [];
    for (const may of [true, false]) {
      const players = [...this.stale].filter((player) => this.roles.get(player) === may);
      if (players.length > 0)
        this.sendAll(players, may, may ? mods : mods.filter(({ state }) => state === "running"));
    }
    if (this.stale.size + managers.length + this.staleSettings.size > 0) this.sendConflicts(this.stale);
    this.stale.clear();
    if (managers.length > 0) this.sendDetails(managers, mods);
    for (const [mod, players] of this.staleSettings)
      for (const player of players) this.sendSettings(player, mod);
    this.staleSettings.clear();
  }

  private sendConflicts(newcomers: ReadonlySet<string>): void {
    const source = conflictSources.get(this.host);
    if (!source || (source.version === this.conflictsVersion && newcomers.size === 0)) return;
    const managers = this.managers();
    const conflicts = managers.length > 0 ? source.conflictViews(MAX_CONFLICTS) : [];
    this.conflictsVersion = source.version;
    this.channel().set(
      [...newcomers].filter((player) => !this.roles.get(player)),
      "conflicts",
      undefined,
    );
    this.channel().set(managers, "conflicts", conflicts.length > 0 ? conflicts : undefined);
  }

  private managers(): string[] {
    return [...this.roles].flatMap(([player, may]) => (may ? [player] : []));
  }

  private measure(): void {
    const { timeMs, ticks } = this.host;
    const { last } = this;
    const fuel = new Map(this.host.mods().map((status) => [status.id, status.fuel]));
    const mean = (id: string, used: number): number =>
      (used - (last.fuel.get(id) ?? used)) / (ticks - last.ticks);
    // A mod that has started anew counts from 0 again.
    this.fuelPerTick = new Map([...fuel].map(([id, used]) => [id, Math.max(Math.round(mean(id, used)), 0)]));
    this.last = { timeMs, ticks, fuel };
  }

  private sendAll(players: readonly string[], may: boolean, mods: readonly ManagedMod[]): void {
    const channel = this.channel();
    const before = new Map(players.map((player) => [player, this.shown.get(player)]));
    const editions = new Map<string, string>();
    for (const player of players) this.shown.set(player, editions);
    for (const { id, name, version, description, icon } of mods) {
      const card = { id, name, version, description, icon };
      const edition = JSON.stringify([may, card, this.fields(id, NOBODY, may)]);
      editions.set(id, edition);
      const behind = players.filter((player) => before.get(player)?.get(id) !== edition);
      channel.set(behind, `card:${id}`, card);
      if (!may) channel.set(behind, `details:${id}`, undefined);
      for (const player of behind) this.sendSettings(player, id);
    }
    for (const id of new Set([...new Set(before.values())].flatMap((shown) => [...(shown?.keys() ?? [])]))) {
      if (!editions.has(id)) for (const part of PARTS) channel.set(players, `${part}:${id}`, undefined);
    }
    channel.set(players, "mayManage", may);
    channel.set(players, "order", [...editions.keys()]);
    if (may) this.sendDetails(players, mods);
    else channel.set(players, "usage", undefined);
  }

  private sendDetails(players: readonly string[], mods: readonly ManagedMod[]): void {
    const channel = this.channel();
    for (const {
      id,
      origin,
      enabled,
      state,
      fault,
      permissions,
      dependencies,
      conflicts,
      warnings,
    } of mods) {
      channel.set(players, `details:${id}`, {
        origin,
        enabled,
        state,
        fault,
        permissions,
        dependencies,
        conflicts,
        warnings,
      });
    }
    const running = mods.filter(({ state }) => state === "running");
    channel.set(
      players,
      "usage",
      running.map(({ id, memoryBytes }) => [id, { fuelPerTick: this.fuelPerTick.get(id) ?? 0, memoryBytes }]),
    );
  }

  private sendSettings(player: string, mod: string): void {
    if (!this.shown.get(player)?.has(mod)) return;
    const fields = this.fields(mod, player, this.roles.get(player) === true);
    this.channel().set(player, `settings:${mod}`, fields.length > 0 ? fields : undefined);
  }

  private fields(mod: string, player: string, may: boolean): SettingField[] {
    return settingsOf(this.host)
      .list(mod, player)
      .filter(({ scope }) => may || scope === "player");
  }
}
