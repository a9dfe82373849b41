import type { InputClient } from "../input-client.js";
import { MOUSE_BUTTON_NAMES } from "../key-table.js";
import { isOnControl, isTyping, operatesPage } from "./focus.js";
import { GamepadReader } from "./gamepad.js";

/** One notch of a wheel, by `WheelEvent.deltaMode`: in pixels, lines and pages. */
const NOTCH = [100, 3, 1];
const CLICKS = ["click", "auxclick", "contextmenu"] as const;

type Listen = <Type extends keyof WindowEventMap>(
  target: EventTarget,
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
  capture?: boolean,
) => void;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function readKeyboard(input: InputClient, view: Window, listen: Listen): void {
  /** The keys that are down, and whether the game uses each. */
  const down = new Map<string, boolean>();
  const forPage = new WeakSet<Event>();
  let captured: string | undefined;
  listen(
    view,
    "keydown",
    (event) => {
      // Decided before the page's handlers run, since one may take the focus away from the field.
      if (isTyping(view.document) || operatesPage(view.document, event.code)) forPage.add(event);
      if (!input.capturing && !(event.repeat && event.code === captured)) return;
      swallow(event);
      if (event.repeat) return;
      captured = event.code;
      input.press(event.code, event);
    },
    true,
  );
  listen(view, "keydown", (event) => {
    const { code } = event;
    if (event.defaultPrevented || event.isComposing || forPage.has(event)) return;
    // A key that was held before the game had the focus is no press.
    if (!event.repeat) {
      input.release(code);
      down.set(code, input.press(code, event));
    }
    if (down.get(code)) event.preventDefault();
  });
  listen(
    view,
    "keyup",
    (event) => {
      if (event.code === captured) swallow(event);
      else if (down.get(event.code)) event.preventDefault();
      if (event.code === captured) captured = undefined;
      // macOS reports no release of the keys that were pressed with Command.
      for (const code of event.code.startsWith("Meta") ? [event.code, ...down.keys()] : [event.code]) {
        down.delete(code);
        input.release(code);
      }
    },
    true,
  );
}

function readMouse(input: InputClient, surface: Element, view: Window, listen: Listen): void {
  /** What became of each button's last press. */
  const taken = new Map<number, "used" | "captured">();
  const nameOf = ({ button }: MouseEvent): string => MOUSE_BUTTON_NAMES[button] ?? "";
  const turn = (event: WheelEvent): boolean =>
    input.move("Wheel", -event.deltaY / (NOTCH[event.deltaMode] ?? 1), event);
  const move = (event: MouseEvent): void => {
    input.move("MouseX", event.movementX, event);
    input.move("MouseY", -event.movementY, event);
  };

  let isTouch = false;
  listen(view, "pointerdown", (event) => (isTouch = event.pointerType === "touch"), true);
  listen(
    view,
    "mousedown",
    (event) => {
      taken.delete(event.button);
      if (!input.capturing) return;
      swallow(event);
      taken.set(event.button, "captured");
      // A tap is no mouse button, and it is all that a player without a keyboard has to get out with.
      if (isTouch) input.cancelCapture();
      else input.press(nameOf(event), event);
    },
    true,
  );
  listen(surface, "mousedown", (event) => {
    if (event.defaultPrevented || isOnControl(event, surface) || !input.press(nameOf(event), event)) return;
    taken.set(event.button, "used");
    // The left button keeps its default, which is to take the focus from a text field.
    if (event.button !== 0) event.preventDefault();
  });
  listen(
    view,
    "mouseup",
    (event) => {
      input.release(nameOf(event));
      if (event.button !== 0 && taken.has(event.button)) event.preventDefault();
    },
    true,
  );
  for (const type of CLICKS) {
    listen(
      view,
      type,
      (event) => {
        // A click made with the keyboard follows no press of a button.
        if (type === "click" && event.detail === 0) return;
        if (taken.get(event.button) === "captured") swallow(event);
        else if (type !== "click" && taken.has(event.button)) event.preventDefault();
      },
      true,
    );
  }
  // A drag of the page's own ends without a mouseup.
  listen(view, "dragstart", () => input.release("MouseLeft"), true);

  listen(view, "wheel", (event) => input.capturing && turn(event) && swallow(event), true);
  listen(surface, "wheel", (event) => {
    if (!event.defaultPrevented && !isOnControl(event, surface) && turn(event)) event.preventDefault();
  });
  listen(view, "mousemove", (event) => {
    if (input.capturing || event.composedPath().includes(surface)) move(event);
  });
}

/**
 * Feeds `input` from the window's keyboard, from the mouse over `surface` and from gamepads, and calls its
 * `update` every frame. Keys typed into a text field never reach it. Gives the function that detaches it.
 */
export function attachInput(input: InputClient, surface: Element = document.documentElement): () => void {
  const page = surface.ownerDocument;
  const view = page.defaultView!;
  const attached = new AbortController();
  const listen: Listen = (target, type, listener, capture = false) =>
    target.addEventListener(type, listener as EventListener, {
      capture,
      passive: false,
      signal: attached.signal,
    });
  readKeyboard(input, view, listen);
  readMouse(input, surface, view, listen);
  listen(view, "blur", () => input.releaseAll());
  page.addEventListener("visibilitychange", () => input.releaseAll(), { signal: attached.signal });

  const pads = new GamepadReader(input);
  let wasTyping = false;
  const noteFocus = (): void => {
    const typing = isTyping(page);
    if (typing && !wasTyping) input.releaseAll();
    wasTyping = typing;
  };
  listen(view, "focusin", noteFocus, true);
  let lastMs: number | undefined;
  const frame = (nowMs: number): void => {
    if (attached.signal.aborted) return;
    view.requestAnimationFrame(frame);
    // Focus that moves within one shadow tree is not reported outside it.
    noteFocus();
    pads.read(page.hasFocus() ? gamepadsOf(view) : []);
    input.update(nowMs - (lastMs ?? nowMs));
    lastMs = nowMs;
  };
  view.requestAnimationFrame(frame);
  return () => {
    attached.abort();
    input.releaseAll();
  };
}

/** The function is absent outside a secure context, and throws in a frame that is not allowed gamepads. */
function gamepadsOf(view: Window): (Gamepad | null)[] {
  try {
    return view.navigator.getGamepads();
  } catch {
    return [];
  }
}
