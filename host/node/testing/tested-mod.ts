import type { Outcome, Value } from "../../../sandbox/schemas.js";
import type { CommandResult } from "../../features/commands/index.js";
import type { Host } from "../../create-host.js";
import type { Grant, HostEvents, ModSource, ModStatus } from "../../kernel/mods/host.js";
import type { HostOptions } from "../../kernel/mods/open-host.js";
import type { Client } from "../../kernel/net/client.js";
import type { Identity } from "../../kernel/net/public.js";
import type { FindOptions, FoundControl } from "./finding.js";
import type { Game } from "./stage.js";

/** A mod's folder or zip, or its files in memory. */
export type ModPlace = string | URL | ModSource;

export interface TestOptions<World> extends Pick<
  HostOptions,
  "seed" | "startDateMs" | "limits" | "store" | "profile"
> {
  /** A game's definitions, in place of the built-in features. */
  game?: Game<World>;
  /** Other mods, or folders of them, to load beside it. */
  with?: readonly ModPlace[];
  /** All that the mods ask for, by default. */
  grant?: Grant;
  /** Without this, any mod's fault is thrown by the call that met it, and so fails the test. */
  allowFaults?: boolean;
  /** Runs this mod on Node's own engine, where breakpoints work. It is then neither sandboxed nor metered. */
  debug?: boolean;
}

/** A mod that is running for a test. Time passes only when the test says so. */
export interface TestedMod<World> {
  readonly host: Host;
  /** What the game's `setup` returned. By default, the game's side of each built-in feature. */
  readonly game: World;
  /** The lines that this mod has written to its console. */
  readonly logs: string[];
  /** Of all mods, as are the warnings. */
  readonly faults: HostEvents["fault"][];
  readonly warnings: HostEvents["warning"][];
  status(): ModStatus;
  /** A copy of what the mod has stored under a key. */
  stored(key: string): Value;

  /** Runs ticks of 50 ms, one by default. Each waits for the asynchronous calls made before it. */
  tick(count?: number): Promise<void>;
  /** Ticks until exactly this much game time has passed. */
  advance(ms: number): Promise<void>;
  /** Fires a hook, after checking the event against its schema. Gives the final event, the verdict or nothing. */
  readonly fire: Host["fire"] & ((name: string, event?: object) => unknown);
  /** Runs a console command as the game, or as the player `sender`. */
  command(line: string, options?: { sender?: string }): CommandResult;
  /** Calls one of the mod's exports, as the game. */
  call(name: string, input?: Value): Outcome<Value>;
  /** These two are for a command or an export that is async. They tick until it has answered. */
  commandAsync(line: string, options?: { sender?: string }): Promise<CommandResult>;
  callAsync(name: string, input?: Value): Promise<Outcome<Value>>;
  /** Joins a player, and gives their client. */
  join(player: string | Identity): Promise<Client>;
  /** The control with this label, text or title in the panels that a joined player is shown. Throws unless there is one. */
  find(player: string, label: string | RegExp, options?: FindOptions): Promise<FoundControl>;
  /** Starts the mod anew, or another version in its place. Stored data stays. */
  reload(next?: ModPlace): Promise<void>;
  /** Unloads the mods and ends the host. */
  close(): Promise<void>;
}
