import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { Connection } from "./connection.js";
import type { Player, PlayerFacts, Position } from "./player.js";
import { Allowance } from "./rate.js";

const BURST_SECONDS = 4;
const CHARS_PER_MESSAGE = 4_096;

function isPosition(value: unknown): value is Position {
  if (!Array.isArray(value) || value.length > 3) return false;
  return Number.isFinite(value[0]) && Number.isFinite(value[1]) && Number.isFinite(value[2] ?? 0);
}

/** Never leaves half of a character at the end. */
const cut = (text: string, length: number): string => text.slice(0, length).replace(/\p{Surrogate}$/u, "");

/** A player's place on the host. It outlasts a connection, so that reconnecting resets no limit. */
export class Seat {
  readonly player: { -readonly [Key in keyof Player]: Player[Key] };
  connection: Connection | undefined;
  /** Game time at which the player leaves, unless connected by then. */
  leavesAtMs = Infinity;
  pendingRequests = 0;
  /** By request handler. */
  readonly allowances = new Map<object, Allowance>();
  private readonly messages: Allowance;

  constructor(
    id: string,
    private readonly limits: Limits,
  ) {
    const name = cut(id, limits.playerNameChars);
    this.player = { id, name, position: undefined, alive: true, connected: false };
    this.messages = new Allowance(limits.messagesPerSecond, limits.messagesPerSecond * BURST_SECONDS);
  }

  update(facts: PlayerFacts): void {
    const { player } = this;
    const { name = player.name, alive = player.alive, position } = facts;
    if (typeof name !== "string" || typeof alive !== "boolean") {
      fail("bad-option", `The name of player "${player.id}" must be a string, and alive a boolean.`);
    }
    if (position !== undefined && !isPosition(position)) {
      fail("bad-option", `The position of player "${player.id}" must be [x, y] or [x, y, z], all finite.`);
    }
    player.name = cut(name, this.limits.playerNameChars);
    player.alive = alive;
    if ("position" in facts) player.position = position && [...position];
  }

  /** A long message counts as several, up to a second's worth. */
  maySend(nowMs: number, chars: number): boolean {
    return this.messages.take(nowMs, Math.min(1 + chars / CHARS_PER_MESSAGE, this.limits.messagesPerSecond));
  }
}
