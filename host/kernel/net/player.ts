/** A place in the game's own units. A game in two dimensions leaves out `z`. */
export type Position = readonly [x: number, y: number, z?: number | undefined];

/** Someone who has joined. The object is live: it follows what the game says of the player. */
export interface Player {
  readonly id: string;
  readonly name: string;
  /** Undefined until the game gives one. Such a player is out of every range. */
  readonly position: Position | undefined;
  readonly alive: boolean;
  /** False until the client has answered, and while it is reconnecting. */
  readonly connected: boolean;
}

/** What the game may say of a player. */
export interface PlayerFacts {
  name?: string;
  position?: Position | undefined;
  alive?: boolean;
}

/**
 * Who a connection is. Only the game decides this; nothing that a client sends does. `position` and `alive` count
 * on joining only, so that reconnecting neither moves nor revives a player.
 */
export interface Identity extends PlayerFacts {
  id: string;
}

/** The straight distance, which is infinite where a position is not known. */
export function distanceBetween(from: Position | undefined, to: Position | undefined): number {
  if (!from || !to) return Infinity;
  const x = from[0] - to[0];
  const y = from[1] - to[1];
  const z = (from[2] ?? 0) - (to[2] ?? 0);
  return Math.sqrt(x * x + y * y + z * z);
}
