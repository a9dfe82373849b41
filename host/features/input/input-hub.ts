import * as z from "zod";
import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { type Channel, type ChannelOptions, netOf, refuse, type Reply } from "../../kernel/net/index.js";
import { didYouMean, quote } from "../../kernel/text/index.js";
import { findConflicts, type KeyConflict } from "./conflicts.js";
import { type Control, idOf } from "./control.js";
import { checkKeys } from "./definitions.js";
import { KEYS } from "./key-table.js";
import { overridableControls } from "./overriding.js";
import { PlayerInput, type Services } from "./player-input.js";
import { type Entry, Registry } from "./registry.js";
import { SavedKeys } from "./saved-keys.js";
import { chordText, pointerSchema } from "./schemas.js";
import { CHANNEL, type Frame, type InputShape, MAX_MOTION, MAX_SAMPLES } from "./shape.js";

function frameSchema(maxHeld: number): z.ZodType<Frame> {
  const list = <Item extends z.ZodType>(item: Item): z.ZodOptional<z.ZodArray<Item>> =>
    z.array(item).max(maxHeld).optional();
  return z.object({
    press: list(z.int()),
    held: list(z.int()),
    levels: list(z.tuple([z.int(), z.number().min(-1).max(1)])),
    motion: list(
      z.tuple([z.int(), z.number().min(-MAX_MOTION).max(MAX_MOTION), z.int().min(1).max(MAX_SAMPLES)]),
    ),
    keys: z.array(chordText).max(KEYS.size).optional(),
    pointer: pointerSchema.optional(),
  });
}

/** The input of one host: its controls, its players and the channel between them. */
export class InputHub {
  readonly registry: Registry;
  readonly players = new Map<string, PlayerInput>();
  readonly overridable: ReturnType<typeof overridableControls>;
  /** The players whose input is paused, with undefined for everyone. */
  readonly #paused = new Set<string | undefined>();
  #pointerReaders = 0;
  readonly #saved: SavedKeys;
  readonly #services: Services;
  #channel!: Channel<InputShape>;

  constructor(private readonly host: BaseHost) {
    const kernel = kernelOf(host);
    const { keysPerControl, heldControlsPerPlayer, savedControlsPerPlayer } = host.limits;
    this.registry = new Registry(
      (key, value) => this.#channel.share(key, value),
      (entry) => this.players.forEach((player) => player.forget(entry)),
      (id) => this.overridable.touch(id),
    );
    this.overridable = overridableControls(host, this.registry);
    this.#saved = new SavedKeys(kernel, savedControlsPerPlayer, (player, id, keys) =>
      this.#channel.set(player, `keys:${id}`, keys),
    );
    this.#services = {
      registry: this.registry,
      maxHeld: heldControlsPerPlayer,
      isPaused: (player) => this.isPaused(player),
      nowMs: () => host.timeMs,
      guard(run) {
        try {
          return run();
        } catch (cause) {
          kernel.warn({ code: "host-error", message: `An input handler failed: ${String(cause)}`, cause });
          return undefined;
        }
      },
    };
    this.#channel = netOf(host).channel<InputShape>(CHANNEL, this.#channelOptions());
    this.#channel.share("limits", { keys: keysPerControl, held: heldControlsPerPlayer });
    kernel.extend({ tick: (deltaMs) => this.#tick(deltaMs) });
  }

  /** Throws if there is none. */
  action(id: string): Entry {
    return this.registry.byId.get(id) ?? this.#unknown("action", id, this.registry.byId.keys());
  }

  isPaused(player?: string): boolean {
    return this.#paused.size > 0 && (this.#paused.has(undefined) || this.#paused.has(player));
  }

  setPaused(paused: boolean, player?: string): void {
    const waiting = [...this.players].filter(([id]) => this.isPaused(id));
    if (!paused) this.#paused.delete(player);
    else if (player === undefined || this.players.has(player)) this.#paused.add(player);
    // A game that does not tick in a pause must not get all its motion at once afterwards.
    for (const [id, { readings }] of waiting) if (!this.isPaused(id)) readings.forgetMoves();
  }

  /** Has clients report their pointers until the function returned is called. */
  readPointers(): Dispose {
    this.#pointerReaders++;
    this.#channel.share("pointer", true);
    return () => void (--this.#pointerReaders === 0 && this.#channel.share("pointer", undefined));
  }

  /** Here and below, `raw` is what the player does, even where a mod keeps it from the game. */
  isDown(player: string, id: string, raw = false): boolean {
    this.action(id);
    return this.players.get(player)?.isDown(id, raw) ?? false;
  }

  isOn(player: string, id: string): boolean {
    const entry = this.action(id);
    return this.players.get(player)?.toggledOn.has(entry) ?? false;
  }

  value(player: string, id: string, raw = false): number {
    if (!this.registry.axes.has(id)) this.#unknown("axis", id, this.registry.axes.keys());
    return this.players.get(player)?.axes.value(id, raw) ?? 0;
  }

  samples(player: string, id: string, raw = false): number {
    if (!this.registry.axes.has(id)) this.action(id);
    return this.players.get(player)?.axes.samples(id, raw) ?? 0;
  }

  keys(player: string, id: string): string[] {
    return [...this.#keysOf(this.action(id).control, player)];
  }

  conflicts(player?: string): KeyConflict[] {
    return findConflicts(
      Array.from(this.registry.byId.values(), ({ control }) => ({
        id: control.id,
        keys: this.#keysOf(control, player),
      })),
    );
  }

  #keysOf(control: Control, player: string | undefined): readonly string[] {
    return (player === undefined ? undefined : this.#saved.of(player, control.id)) ?? control.keys;
  }

  /** Suggests only names of the same owner. */
  #unknown(kind: string, id: string, ids: Iterable<string>): never {
    const owner = id.slice(0, id.indexOf(":") + 1);
    const names: string[] = [];
    for (const other of ids) if (other.startsWith(owner)) names.push(other.slice(owner.length));
    const name = id.slice(owner.length);
    return fail("unknown-control", `There is no ${kind} ${quote(name)}.${didYouMean(name, names)}`);
  }

  #tick(deltaMs: number): void {
    const players = [...this.players.values()];
    for (const player of players) player.step(deltaMs);
    for (const player of players) player.axes.offer();
    for (const player of players) player.announce();
  }

  #rebind(player: string, id: string, texts: readonly string[]): Reply | Promise<Reply> {
    const control = this.registry.byId.get(idOf(id))?.control;
    if (!control) return refuse("unknown-control", `There is no action ${quote(id)}.`);
    const checked = checkKeys(
      texts,
      control.accepts,
      Math.max(this.host.limits.keysPerControl, control.keys.length),
    );
    return checked.ok ? this.#saved.change(player, [control.id], checked.keys) : checked;
  }

  #reset(player: string, id: string | undefined, mod: string | null | undefined): Promise<Reply> {
    const chosen = [...this.registry.byId.values()].filter(
      ({ control }) =>
        (id === undefined || control.id === idOf(id)) &&
        (mod === undefined || mod === (control.mod?.id ?? null)),
    );
    return this.#saved.change(
      player,
      chosen.map(({ control }) => control.id),
      undefined,
    );
  }

  #channelOptions(): ChannelOptions<InputShape> {
    return {
      joined: ({ id }) => {
        this.players.set(id, new PlayerInput(id, this.#services));
        this.#saved.join(id);
      },
      disconnected: ({ id }) => this.players.get(id)?.releaseAll(),
      left: ({ id }) => {
        const player = this.players.get(id);
        this.players.delete(id);
        this.#paused.delete(id);
        this.#saved.leave(id);
        player?.leave();
      },
      requests: {
        frame: {
          payload: frameSchema(this.host.limits.heldControlsPerPlayer),
          perSecond: this.host.limits.inputFramesPerSecond,
          handle: ({ id }, frame) => this.players.get(id)?.receive(frame),
        },
        rebind: {
          payload: z.object({ id: z.string(), keys: z.array(chordText) }),
          handle: (player, { id, keys }) => this.#rebind(player.id, id, keys),
        },
        reset: {
          payload: z.object({ id: z.string().optional(), mod: z.string().nullable().optional() }),
          handle: (player, { id, mod }) => this.#reset(player.id, id, mod),
        },
      },
    };
  }
}
