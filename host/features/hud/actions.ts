import type { Author } from "../../kernel/mods/for-features/author.js";
import {
  distanceBetween,
  type Player,
  type Position,
  refuse,
  type Reply,
  unknownPlayer,
} from "../../kernel/net/index.js";
import { NOT_OFFERED } from "./choices.js";
import type { Context, Part } from "./context.js";
import type { ActionDefinition, CancelReason } from "./schemas.js";
import { PROGRESS_STEP_MS } from "./shape.js";

interface Running {
  readonly definition: ActionDefinition;
  readonly author: Author;
  readonly player: Player;
  readonly serial: number;
  readonly origin: Position | undefined;
  /** One that starts for a dead player, such as a wait to respawn, is not ended by death. */
  readonly startedAlive: boolean;
  elapsedMs: number;
}

const slotOf = (author: Author, player: string): string => `${author.id}/${player}`;

/** Whether time that has just advanced has reached the next step at which progress is sent. */
export function crossesStep(elapsedMs: number, deltaMs: number): boolean {
  return Math.floor(elapsedMs / PROGRESS_STEP_MS) > Math.floor((elapsedMs - deltaMs) / PROGRESS_STEP_MS);
}

function release({ onDone, onCancel }: ActionDefinition): void {
  onDone?.release();
  onCancel?.release();
}

function interruptionOf({ player, startedAlive, origin, definition }: Running): CancelReason | undefined {
  const { maxDistance } = definition;
  if (startedAlive && !player.alive) return "died";
  const strayed =
    origin && maxDistance !== undefined && distanceBetween(origin, player.position) > maxDistance;
  return strayed ? "moved" : undefined;
}

/** Timed actions: one at a time for each author and player. */
export class Actions implements Part {
  private readonly running = new Map<string, Running>();

  constructor(private readonly context: Context) {}

  start(author: Author, id: string, definition: ActionDefinition): Reply {
    const player = this.context.net.player(id);
    if (!player) {
      release(definition);
      return unknownPlayer(id);
    }
    const previous = this.running.get(slotOf(author, id));
    const action: Running = {
      definition,
      author,
      player,
      serial: this.context.serial(),
      origin: player.position,
      startedAlive: player.alive,
      elapsedMs: 0,
    };
    this.running.set(slotOf(author, id), action);
    this.show(action);
    if (previous) this.conclude(previous, "replaced");
    return { ok: true };
  }

  cancel(author: Author, player: string): boolean {
    const action = this.running.get(slotOf(author, player));
    if (action) this.end(action, "cancelled");
    return action !== undefined;
  }

  cancelByPlayer(player: Player, serial: number): Reply {
    const action = [...this.running.values()].find((one) => one.serial === serial && one.player === player);
    if (!action) return NOT_OFFERED;
    if (action.definition.cancellable === false) return refuse("not-offered", "This cannot be cancelled.");
    this.end(action, "cancelled");
    return { ok: true };
  }

  tick(deltaMs: number): void {
    if (this.running.size === 0) return;
    for (const [slot, action] of [...this.running]) {
      if (this.running.get(slot) !== action) continue;
      action.elapsedMs += deltaMs;
      const interruption = interruptionOf(action);
      if (interruption || action.elapsedMs >= action.definition.durationMs) this.end(action, interruption);
      else if (crossesStep(action.elapsedMs, deltaMs)) this.show(action);
    }
  }

  removeAuthor(author: Author): void {
    for (const action of this.running.values()) if (action.author === author) this.withdraw(action);
  }

  removePlayer(player: string): void {
    for (const action of [...this.running.values()])
      if (action.player.id === player) this.end(action, "left");
  }

  private show({ author, player, serial, elapsedMs, definition }: Running): void {
    const { label, color, cancellable = true, durationMs } = definition;
    const state = { serial, label, color, cancellable, elapsedMs: Math.round(elapsedMs), durationMs };
    this.context.channel.set(player.id, `action:${author.id}`, state);
  }

  private withdraw(action: Running): boolean {
    const slot = slotOf(action.author, action.player.id);
    if (this.running.get(slot) !== action) return false;
    this.context.channel.set(action.player.id, `action:${action.author.id}`, undefined);
    return this.running.delete(slot);
  }

  private end(action: Running, reason: CancelReason | undefined): void {
    if (this.withdraw(action)) this.conclude(action, reason);
  }

  private conclude(action: Running, reason: CancelReason | undefined): void {
    const { author, player, definition } = action;
    const { onDone, onCancel } = definition;
    if (!reason) onDone?.call(player.id);
    else if (onCancel) author.request(onCancel, player.id, reason);
    release(definition);
  }
}
