import type { InputClient } from "../input-client.js";
import { MOUSE_BUTTON_NAMES } from "../key-table.js";
import { isOnControl } from "./focus.js";
import type { KeyboardReader } from "./keyboard.js";
import { type Listen, swallow } from "./listen.js";
import { WheelReader } from "./wheel.js";

const CLICKS = ["click", "auxclick", "contextmenu"] as const;

/** In `MouseEvent.buttons`, the middle and right buttons have changed places. */
const bitOf = (button: number): number => [1, 4, 2][button] ?? 1 << button;

export function readMouse(
  input: InputClient,
  surface: Element,
  keyboard: KeyboardReader,
  listen: Listen,
): void {
  const view = surface.ownerDocument.defaultView!;
  const wheel = new WheelReader();
  const down = new Set<number>();
  /** What became of each button's last press. */
  const taken = new Map<number, "used" | "captured">();
  const nameOf = ({ button }: MouseEvent): string => MOUSE_BUTTON_NAMES[button] ?? "";
  const turn = (event: WheelEvent): boolean =>
    input.move("Wheel", wheel.notches(event, view.devicePixelRatio), keyboard.modifiersOf(event));
  const move = (event: MouseEvent): void => {
    const modifiers = keyboard.modifiersOf(event);
    input.move("MouseX", event.movementX, modifiers);
    input.move("MouseY", -event.movementY, modifiers);
  };
  // A menu, a dialog or another window may have had a button's release.
  const correct = (event: MouseEvent): void => {
    for (const button of down) {
      const isPressedAgain = event.type === "mousedown" && event.button === button;
      if (event.buttons & bitOf(button) && !isPressedAgain) continue;
      down.delete(button);
      input.release(MOUSE_BUTTON_NAMES[button] ?? "");
    }
  };
  for (const type of ["mousedown", "mouseup", "mousemove"] as const) listen(view, type, correct, true);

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
    if (event.defaultPrevented || isOnControl(event, surface)) return;
    down.add(event.button);
    if (!input.press(nameOf(event), keyboard.modifiersOf(event))) return;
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
