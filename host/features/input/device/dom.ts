import type { InputClient } from "../input-client.js";
import { relabel } from "../model.js";
import { focusedIn, isTyping } from "./focus.js";
import { GamepadReader } from "./gamepad.js";
import { KeyboardReader } from "./keyboard.js";
import { watchLayout } from "./layout.js";
import { listenUntil } from "./listen.js";
import { readMouse } from "./mouse.js";
import { type AttachOptions, watchPointer } from "./pointer.js";

/**
 * Feeds `input` from the window's keyboard, from the mouse over `surface` and from gamepads, and calls its
 * `update` every frame. Keys typed into a text field never reach it. Gives the function that detaches it.
 */
export function attachInput(
  input: InputClient,
  surface: Element = document.documentElement,
  options: AttachOptions = {},
): () => void {
  const page = surface.ownerDocument;
  const view = page.defaultView!;
  const attached = new AbortController();
  const listen = listenUntil(attached.signal);
  watchLayout(view, attached.signal, () => relabel(input));
  const keyboard = new KeyboardReader(input, view, listen);
  readMouse(input, surface, keyboard, listen);
  const stopTracking = input.trackPointer(watchPointer(surface, listen, options));
  const releaseAll = (): void => {
    keyboard.reset();
    input.releaseAll();
  };
  listen(view, "blur", releaseAll);
  listen(view, "pagehide", releaseAll);
  page.addEventListener("visibilitychange", releaseAll, { signal: attached.signal });
  // The Escape that ends these is the browser's, and may be reported going down but not up.
  for (const type of ["fullscreenchange", "pointerlockchange"]) {
    page.addEventListener(type, () => input.release("Escape"), { signal: attached.signal });
  }

  const pads = new GamepadReader(input);
  let wasTyping = false;
  const noteFocus = (): void => {
    const typing = isTyping(page);
    if (typing && !wasTyping) releaseAll();
    wasTyping = typing;
  };
  listen(view, "focusin", noteFocus, true);
  let lastMs: number | undefined;
  const frame = (nowMs: number): void => {
    if (attached.signal.aborted) return;
    view.requestAnimationFrame(frame);
    // Focus that moves within one shadow tree is not reported outside it.
    noteFocus();
    pads.read(page.hasFocus() && !padIsTaken(page) ? gamepadsOf(view) : []);
    input.update(nowMs - (lastMs ?? nowMs));
    lastMs = nowMs;
  };
  view.requestAnimationFrame(frame);
  return () => {
    attached.abort();
    stopTracking();
    releaseAll();
  };
}

/** A panel that has the focus is worked with the pad. */
function padIsTaken(page: Document): boolean {
  for (let at = focusedIn(page); at; at = (at.getRootNode() as Partial<ShadowRoot>).host ?? null)
    if (at.closest("[data-takes-pad]")) return true;
  return false;
}

/** The function is absent outside a secure context, and throws in a frame that is not allowed gamepads. */
export function gamepadsOf(view: Window): (Gamepad | null)[] {
  try {
    return view.navigator.getGamepads();
  } catch {
    return [];
  }
}
