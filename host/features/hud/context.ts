import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import type { Channel, Net } from "../../kernel/net/index.js";
import type { HudShape } from "./shape.js";

/** What the parts of one host's HUD share. */
export interface Context {
  readonly host: BaseHost;
  readonly net: Net;
  readonly channel: Channel<HudShape>;
  /** A number that no earlier call gave. */
  serial(): number;
}

/** One kind of thing on the HUD. */
export interface Part {
  /** Takes away all that a mod added, without calling it. */
  removeAuthor(author: Author): void;
  removePlayer(player: string): void;
}

/** What a change costs its author, for each player who is sent it. */
export const FUEL_PER_VIEWER = 100;

/** A mod's id has no slash, so no mod can name what is another's. */
export function scopedId(author: Author, id: string): string {
  return `${author.id}/${id}`;
}
