import type { InputClient } from "../input-client.js";
import { PAD_BUTTON_NAMES } from "../key-table.js";

/** The standard mapping's axes, in which down is positive, and its two analog buttons. */
const STICKS: readonly (readonly [string, (pad: Gamepad) => number | undefined])[] = [
  ["PadLeftX", (pad) => pad.axes[0]],
  ["PadLeftY", (pad) => -(pad.axes[1] ?? 0)],
  ["PadRightX", (pad) => pad.axes[2]],
  ["PadRightY", (pad) => -(pad.axes[3] ?? 0)],
  ["PadLeftTriggerAxis", (pad) => pad.buttons[6]?.value],
  ["PadRightTriggerAxis", (pad) => pad.buttons[7]?.value],
];

/** Tells the model what changed on the pads, which act as one. */
export class GamepadReader {
  readonly #down = new Set<string>();
  readonly #levels = new Map<string, number>();

  constructor(private readonly input: InputClient) {}

  read(all: readonly (Gamepad | null)[]): void {
    // Other devices, such as wheels and headsets, number their axes as they like and rest anywhere.
    const pads = all.filter((pad): pad is Gamepad => pad?.mapping === "standard");
    PAD_BUTTON_NAMES.forEach((name, index) => {
      if (!pads.some((pad) => pad.buttons[index]?.pressed)) {
        if (this.#down.delete(name)) this.input.release(name);
      } else if (!this.#down.has(name)) {
        this.#down.add(name);
        this.input.press(name);
      }
    });
    for (const [name, levelOf] of STICKS) {
      const level = pads
        .map((pad) => levelOf(pad) ?? 0)
        .reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
      // A stick that is held is told again, since `releaseAll` may have put it at rest. A capture needs it to move.
      if (level === (this.#levels.get(name) ?? 0) && (level === 0 || this.input.capturing)) continue;
      this.#levels.set(name, level);
      this.input.move(name, level);
    }
  }
}
