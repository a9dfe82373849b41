/** What the game gives the HUD. Mods give the same. Players are named by their ids. */
import type { Position } from "../../kernel/net/index.js";

export interface HudBar {
  id: string;
  /** Whose bar it is; everyone's by default. */
  player?: string;
  /** From 0 to `max`. */
  value?: number;
  /** 1 by default. */
  max?: number;
  label?: string;
  color?: string;
  /** Higher is drawn first; 0 by default. */
  priority?: number;
  /** How long it takes to glide to a new value; 250 by default. */
  smoothMs?: number;
  /** It fades when it has not changed for this long; never by default. */
  idleMs?: number;
}

export interface HudAction {
  label: string;
  durationMs: number;
  color?: string;
  /** Whether the player may cancel it; true by default. */
  cancellable?: boolean;
  /** It is cancelled if the player moves further than this. */
  maxDistance?: number;
  onDone?(player: string): void;
  onCancel?(player: string, reason: "cancelled" | "replaced" | "moved" | "died" | "left"): void;
}

export interface NotifyOptions {
  /** Everyone by default. */
  to?: string | readonly string[];
  kind?: "info" | "success" | "warning" | "error";
  /** 5,000 by default. */
  durationMs?: number;
}

interface Choice {
  label: string;
  /** Whether a player is shown it at all. */
  visible?: boolean | ((player: string) => boolean);
  /** Whether a player can use it; if not, it is greyed out. */
  enabled?: boolean | ((player: string) => boolean);
  onSelect?(player: string): void;
}

export interface MenuItem extends Choice {
  description?: string;
  /** A path relative to the page, or a base64 `data:` URL. */
  icon?: string;
  color?: string;
  /** Leaves the menu open when it is chosen. */
  keepOpen?: boolean;
}

export interface Menu {
  id: string;
  title: string;
  text?: string;
  items: readonly MenuItem[];
  onClose?(player: string): void;
}

export interface PromptOption extends Choice {
  /** A letter, a digit or a `KeyboardEvent.code`; "E" by default. */
  key?: string;
  /** How long the key must be held; a tap by default. */
  holdMs?: number;
}

export interface WorldPrompt {
  /** Made from the position by default. */
  id?: string;
  position: Position;
  label?: string;
  options?: readonly PromptOption[];
  /** Within which it can be used; 2.5 by default. */
  distance?: number;
  /** Within which it is seen; twice `distance` by default, and never less than `distance`. */
  viewDistance?: number;
  scale?: number;
  /** The only players who have it; everyone by default. */
  to?: string | readonly string[];
  /** It goes by itself when nobody has seen it for `temporaryPromptMs`. */
  temporary?: boolean;
}
