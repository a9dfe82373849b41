import type { Reply } from "../../kernel/net/index.js";
import type { KeyBinding, KeyBindingGroup } from "./binding-list.js";
import type { KeyConflict } from "./conflicts.js";
import type { Pointer } from "./shape.js";

/** Which modifiers are held. A DOM keyboard or mouse event is one of these. */
export interface ModifierKeys {
  readonly ctrlKey?: boolean;
  readonly shiftKey?: boolean;
  readonly altKey?: boolean;
  readonly metaKey?: boolean;
}

/**
 * A player's keys. An id is the name that the game gave an action or axis, or "mod:name" for a mod's, in any
 * letter case. Functions that listen give the function that stops listening.
 */
export interface InputClient {
  /** Whether the action is held. It does not wait for the host, so it knows nothing of `when`. */
  isDown(id: string): boolean;
  /** An axis's value at the last `update`. */
  value(id: string): number;
  /** Hears of an action at once, on this client: for opening a panel, or for prediction. */
  on(id: string, handlers: { onPress?(): void; onRelease?(): void }): () => void;

  /** What a key-binding screen draws. It is the same object until it changes. */
  readonly groups: readonly KeyBindingGroup[];
  readonly conflicts: readonly KeyConflict[];
  /** The row that waits for a key, and which of its keys that will be. */
  readonly capturing: { readonly id: string; readonly slot: number } | undefined;
  /** The most keys that one row may be given. */
  readonly maxKeys: number;
  binding(id: string): KeyBinding | undefined;
  /** Called when `groups`, `conflicts` or `capturing` changes, or the label of a key. */
  subscribe(listener: () => void): () => void;
  /**
   * Binds what the player presses next: in place of key number `slot`, or else as one more. Until then keys
   * do nothing else. Escape, lost focus and `cancelCapture` end it with the reason `cancelled`.
   */
  capture(id: string, slot?: number): Promise<Reply>;
  cancelCapture(): void;
  /** Sets a row's keys, and has the host save them. An empty list unbinds it. */
  rebind(id: string, keys: readonly string[]): Promise<Reply>;
  /** Back to the defaults: one row, one mod's (null for the game's), or all that are shown. */
  reset(which?: { id: string } | { mod: string | null }): Promise<Reply>;

  /**
   * A key went down. `attachInput` calls this and the five below; call them yourself for touch controls or
   * outside a browser. Without `modifiers`, they are the modifier keys pressed so far. True if the key is in use.
   */
  press(key: string, modifiers?: ModifierKeys): boolean;
  release(key: string): void;
  /** A stick's level, or how far the mouse (in pixels) or the wheel (in notches) moved. True if it is in use. */
  move(key: string, value: number, modifiers?: ModifierKeys): boolean;
  /** Says how to find the pointer, which is asked only while the host wants it. Gives the function that ends this. */
  trackPointer(locate: () => Pointer | undefined): () => void;
  /** Lets go of everything, as when the window loses focus. */
  releaseAll(): void;
  /** Call once a frame: it sums the axes, and sends sticks and motion to the host. */
  update(deltaMs: number): void;
}
