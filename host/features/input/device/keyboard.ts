import type { InputClient, ModifierKeys } from "../input-client.js";
import { isTyping, operatesPage } from "./focus.js";
import { type Listen, onKeysTaken, swallow } from "./listen.js";

const MODIFIER = /^(Control|Shift|Alt|Meta)(?=Left$|Right$)/;
/** On Windows, how long left Ctrl waits to see whether it is the false one that AltGr sends first. */
const ALT_GR_WAIT_MS = 50;
const TELLING = ["keydown", "keyup", "mousedown", "mouseup", "mousemove", "wheel"] as const;

interface Held {
  /** Whether the game uses it. */
  used: boolean;
  /** For a modifier, the states of which one is on while it is held: by its place, and by what it is set to be. */
  states: string[] | undefined;
}

/** Gives `input` the keys of a window, and makes up for the releases that browsers do not report. */
export class KeyboardReader {
  readonly #down = new Map<string, Held>();
  /** Let go of only because their release might be missed. A repeat shows that one is held after all. */
  readonly #doubted = new Set<string>();
  readonly #forPage = new WeakSet<Event>();
  readonly #isApple: boolean;
  readonly #isWindows: boolean;
  #captured: string | undefined;
  #waitingCtrl: KeyboardEvent | undefined;

  constructor(
    private readonly input: InputClient,
    private readonly view: Window,
    listen: Listen,
  ) {
    const system = `${view.navigator.platform} ${view.navigator.userAgent}`;
    this.#isWindows = /\bWin(32|64|dows)/.test(system);
    this.#isApple = /\b(Mac|iPhone|iPad)/.test(system);
    for (const type of TELLING) listen(view, type, (event) => this.#correct(event), true);
    listen(view, "keydown", (event) => this.#beforePage(event), true);
    listen(view, "keydown", (event) => this.#afterPage(event));
    listen(view, "keyup", (event) => this.#up(event), true);
    onKeysTaken(view, listen, () => this.#doubt([...this.#down.keys()]));
  }

  /** Call with `input.releaseAll`. */
  reset(): void {
    this.#waitingCtrl = undefined;
    this.#doubted.clear();
  }

  /** Windows reports AltGr as Ctrl and Alt, which would press the chords that have them. */
  modifiersOf(event: KeyboardEvent | MouseEvent): ModifierKeys {
    if (!this.#isWindows || !event.getModifierState("AltGraph") || !this.#down.has("AltRight")) return event;
    const { shiftKey, metaKey } = event;
    const ctrlKey = this.#down.has("ControlLeft") || this.#down.has("ControlRight");
    return { shiftKey, metaKey, ctrlKey, altKey: this.#down.has("AltLeft") };
  }

  /** Every event of the keyboard and the mouse says which modifiers are really held. */
  #correct(event: KeyboardEvent | MouseEvent): void {
    // A form that the browser fills in gets key events that are nothing but a name.
    if (!event.getModifierState) return;
    const { code, key } = event as Partial<KeyboardEvent>;
    if (
      event.type === "keydown" &&
      code === "AltRight" &&
      (key === "AltGraph" || event.getModifierState("AltGraph"))
    ) {
      this.#waitingCtrl = undefined;
    } else if (event.type !== "mousemove") this.#stopWaiting();
    for (const [held, { states }] of this.#down) {
      if (held !== code && states && !states.some((state) => event.getModifierState(state)))
        this.#release(held);
    }
  }

  #beforePage(event: KeyboardEvent): void {
    const { document } = this.view;
    // Decided before the page's handlers run, since one may take the focus away from the field.
    if (isTyping(document) || operatesPage(document, event.code)) this.#forPage.add(event);
    if (!this.input.capturing && !(event.repeat && event.code === this.#captured)) return;
    swallow(event);
    if (event.repeat) return;
    this.#captured = event.code;
    this.input.press(event.code, event);
  }

  #afterPage(event: KeyboardEvent): void {
    const { code } = event;
    if (event.defaultPrevented || event.isComposing || this.#forPage.has(event)) return;
    // A key that was held before the game had the focus is no press.
    if (this.#doubted.delete(code) || !event.repeat) {
      if (code === "ControlLeft" && this.#isWindows) {
        this.#waitingCtrl = event;
        this.view.setTimeout(() => this.#waitingCtrl === event && this.#stopWaiting(), ALT_GR_WAIT_MS);
      } else this.#press(event);
    }
    if (this.#down.get(code)?.used) event.preventDefault();
    // macOS reports the light of Caps Lock, and not the key.
    if (code === "CapsLock" && this.#isApple) this.#release(code);
  }

  #up(event: KeyboardEvent): void {
    const { code } = event;
    if (code === this.#captured) {
      swallow(event);
      this.#captured = undefined;
    } else if (this.#down.get(code)?.used) event.preventDefault();
    this.#doubted.delete(code);
    this.#release(code);
  }

  #stopWaiting(): void {
    const event = this.#waitingCtrl;
    this.#waitingCtrl = undefined;
    if (event) this.#press(event);
  }

  #press(event: KeyboardEvent): void {
    const modifier = MODIFIER.exec(event.code)?.[0];
    const held: Held = { used: false, states: modifier ? [modifier, event.key] : undefined };
    this.input.release(event.code);
    this.#down.set(event.code, held);
    held.used = this.input.press(event.code, this.modifiersOf(event));
  }

  #release(code: string): void {
    this.#down.delete(code);
    this.input.release(code);
    // macOS reports no release of other keys while Command is held, but for modifiers.
    if (this.#isApple && MODIFIER.exec(code)?.[0] === "Meta")
      this.#doubt([...this.#down.keys()].filter((other) => !MODIFIER.test(other)));
  }

  #doubt(codes: readonly string[]): void {
    for (const code of codes) {
      this.#down.delete(code);
      this.#doubted.add(code);
      this.input.release(code);
    }
  }
}
