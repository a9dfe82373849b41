import type Phaser from "phaser";
import { focusedIn } from "../../features/input/device/focus.js";

/** One of `modyard/ui`'s elements, or the manager's window. The provider is none: the game's own may be in it. */
const UI =
  "dialog[data-modyard], modyard-hud, modyard-chat, modyard-panels, modyard-inventory, modyard-menu, modyard-mods, modyard-settings, modyard-keys, modyard-language";

const isInUi = (event: Event): boolean =>
  event.composedPath().some((target) => (target as Partial<Element>).matches?.(UI));

/**
 * Stands between the page and Phaser's keyboard. Phaser takes keys wherever the focus is, and cancels those that
 * the game has captured, so that W or Space could not be typed.
 */
export function guardKeys(game: Phaser.Game, signal: AbortSignal): void {
  // Phaser cancels the press that would take the focus away from a field.
  game.canvas.addEventListener("pointerdown", () => (focusedIn(document) as HTMLElement | null)?.blur(), {
    signal,
  });

  const keyboard = game.input.keyboard;
  const target = keyboard?.target as EventTarget | undefined;
  if (!keyboard?.enabled || !target) return;
  const [onKeyDown, onKeyUp] = [keyboard.onKeyDown, keyboard.onKeyUp] as [EventListener, EventListener];
  target.removeEventListener("keydown", onKeyDown);
  target.removeEventListener("keyup", onKeyUp);

  const held = new Set<string>();
  const press = (event: Event): void => {
    if (isInUi(event)) return;
    held.add((event as KeyboardEvent).code);
    onKeyDown(event);
  };
  const release = (event: KeyboardEvent): void => {
    if (held.delete(event.code)) onKeyUp(event);
  };
  target.addEventListener("keydown", press, { signal });
  // Before anyone can cancel it: Phaser ignores a cancelled release, and the key would stay down.
  window.addEventListener("keyup", release, { signal, capture: true });
}
