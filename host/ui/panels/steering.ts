/** Moves among a panel's controls with the arrow keys and with a gamepad. */
import { gamepadsOf } from "../../features/input/device/dom.js";
import { focusedIn } from "../../features/input/device/focus.js";

const STOPS = 'button, input, select, [tabindex="0"]';
const PAD = { a: 0, b: 1, lb: 4, rb: 5, back: 8, up: 12, down: 13, left: 14, right: 15 };
const ARROWS = { up: "ArrowUp", down: "ArrowDown", left: "ArrowLeft", right: "ArrowRight" };
const TILT = 0.6;
const REPEAT = { afterMs: 400, everyMs: 110 };

type Button = keyof typeof PAD;

/** In the order of the Tab key, inside an inventory and a settings form too. */
function stopsIn(parent: ParentNode): HTMLElement[] {
  return [...parent.querySelectorAll<HTMLElement>(`${STOPS}, modyard-inventory, modyard-settings`)]
    .filter((one) => !one.matches(':disabled, [tabindex="-1"], [inert], [inert] *') && one.checkVisibility())
    .flatMap((one) =>
      one.shadowRoot
        ? stopsIn(one.shadowRoot)
        : one.matches(".list") && one.querySelector(STOPS)
          ? []
          : [one],
    );
}

/** Gives the focus to the next or the last control, with the panel's own buttons after the others. */
export function step(panel: HTMLElement, by: 1 | -1): void {
  const stops = [".body", ".head"].flatMap((part) => stopsIn(panel.querySelector(part)!));
  const at = stops.indexOf(focusedIn(document) as HTMLElement);
  stops
    .at(at < 0 ? Math.min(by, 0) : (at + by) % stops.length)
    ?.focus({ focusVisible: true } as FocusOptions);
}

/** False if the control has no value to turn up or down. */
function adjust(control: Element | null, by: 1 | -1): boolean {
  if (control instanceof HTMLSelectElement) {
    const next = control.options[control.selectedIndex + by];
    if (!next || next.disabled) return true;
    next.selected = true;
  } else if (
    control instanceof HTMLInputElement &&
    /range|number/.test(control.type) &&
    control.step !== "any"
  ) {
    control.stepUp(by);
  } else return false;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
  return true;
}

/** As if the key had been pressed. True if something took it. */
const pressKey = (target: Element | null, key: string): boolean =>
  !!target &&
  !target.dispatchEvent(
    new KeyboardEvent("keydown", { key, code: key, bubbles: true, composed: true, cancelable: true }),
  );

function operate(button: Button, panel: HTMLElement): void {
  const focused = focusedIn(document) as HTMLElement;
  if (button === "b") return void pressKey(focused, "Escape");
  if (button === "a") return void (pressKey(focused, "Enter") || focused.click());
  const flipped = panel.matches(":dir(rtl)");
  if (button === "lb" || button === "rb")
    return void pressKey(panel.querySelector("[role=tablist]"), button === "lb" ? "ArrowLeft" : "ArrowRight");
  if (button === "back") return;
  const across = button === "left" || button === "right";
  const by = (button === "down" || button === "right") !== (across && flipped) ? 1 : -1;
  if (across && adjust(focused, by)) return;
  const room = focused.matches(".list") && !across ? focused.scrollTop : undefined;
  if (room !== undefined) focused.scrollBy(0, (by * focused.clientHeight) / 2);
  if (room !== undefined && focused.scrollTop !== room) return;
  if (!pressKey(focused, ARROWS[button])) step(panel, by);
}

function buttonsDown(): Button[] {
  const pads = gamepadsOf(window).filter((pad) => pad?.mapping === "standard") as Gamepad[];
  const tilted = ([x = 0, y = 0]: readonly number[]): Partial<Record<Button, boolean>> => ({
    left: x < -TILT,
    right: x > TILT,
    up: y < -TILT,
    down: y > TILT,
  });
  return (Object.keys(PAD) as Button[]).filter((name) =>
    pads.some((pad) => pad.buttons[PAD[name]]?.pressed || tilted(pad.axes)[name]),
  );
}

/** Reads the pads on every frame while there are panels. They work the one that has the focus. */
export class PadSteering {
  /** When each button that is down next repeats. What is down as a panel opens does nothing. */
  #down: Map<Button, number> | undefined;

  read(panels: readonly HTMLElement[], nowMs: number): void {
    const before = this.#down;
    const down = (this.#down = new Map<Button, number>());
    for (const button of buttonsDown()) {
      const dueAtMs = before ? before.get(button) : Infinity;
      down.set(button, dueAtMs ?? Infinity);
      if (dueAtMs! > nowMs) continue;
      if (button in ARROWS) down.set(button, nowMs + (dueAtMs ? REPEAT.everyMs : REPEAT.afterMs));
      const at = panels.findIndex((panel) => panel.matches(":focus-within"));
      if (button === "back" && panels[at + 1]) panels[at + 1]!.focus({ focusVisible: true } as FocusOptions);
      else if (button === "back" && at >= 0) (focusedIn(document) as HTMLElement).blur();
      else if (at >= 0 && panels[at]!.matches("button")) void (button === "a" && panels[at]!.click());
      else if (at >= 0) operate(button, panels[at]!);
    }
  }

  forget(): void {
    this.#down = undefined;
  }
}
