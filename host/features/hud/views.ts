import type { Position, Reply } from "../../kernel/net/index.js";
import type { MenuView, NotificationView, OptionState } from "./shape.js";

export interface BarView {
  /** "<mod>/<id>", where the game's `<mod>` is empty. */
  readonly id: string;
  readonly label?: string;
  readonly color?: string;
  /** From 0 to 1. */
  readonly value: number;
  /** `value`, smoothed: the length to draw. */
  readonly shown: number;
  /** Falls from 1 to 0 when the bar is idle. */
  readonly opacity: number;
}

export interface ActionView {
  readonly id: number;
  readonly label: string;
  readonly color?: string;
  readonly cancellable: boolean;
  /** From 0 to 1. */
  readonly progress: number;
}

export interface PromptOptionView extends OptionState {
  /** The player's key for it, as it is printed: "E". */
  readonly keyName: string;
  /** From 0 to 1 while it is held, and otherwise 0. */
  readonly progress: number;
}

export interface PromptView {
  readonly id: string;
  readonly position: Position;
  readonly label?: string;
  readonly scale: number;
  /** Whether the player is near enough to use it. */
  readonly inReach: boolean;
  readonly options: readonly PromptOptionView[];
}

/** All that is on a player's HUD at one moment. Draw every string as text; colours and icons are safe as given. */
export interface HudFrame {
  /** In the order to draw them. */
  readonly bars: readonly BarView[];
  readonly actions: readonly ActionView[];
  /** Oldest first. */
  readonly notifications: readonly NotificationView[];
  readonly menu: MenuView | undefined;
  /** Those in reach first, the nearest of them at the front. */
  readonly prompts: readonly PromptView[];
  /** Whether a later frame will differ without news from the host. If so, draw again. */
  readonly animating: boolean;
}

/** A player's HUD, for a page to draw. */
export interface HudClient {
  /** `nowMs` is on the clock of `performance.now()`, which is the default. */
  frame(nowMs?: number): HudFrame;
  /** Called when the host changes anything. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
  cancelAction(id: number): Promise<Reply>;
  dismiss(notification: number): Promise<Reply>;
  /** Chooses the open menu's item with this `index`. */
  choose(index: number): Promise<Reply>;
  closeMenu(): Promise<Reply>;
  /** Taps a prompt's option, or starts to hold it: for a pointer or a gamepad. */
  press(prompt: string, option: number): Promise<Reply>;
  /** Ends the hold. Call it when the pointer lifts, and when the page loses focus. */
  release(): void;
  /** Presses the nearest option that the player has on this `KeyboardEvent.code`, unless it is down already. False if none has it. */
  keyDown(code: string): boolean;
  keyUp(code: string): void;
  /**
   * Lets `inputOf(client)` press prompts, and so gamepads, mouse buttons and chords, whenever no menu is open and
   * `when` allows. Gives the function that ends this.
   */
  followInput(when?: () => boolean): () => void;
}
