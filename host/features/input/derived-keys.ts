/** A stick counts as pressed beyond the first level, and until it is back within the second. */
const PRESS_LEVEL = 0.5;
const RELEASE_LEVEL = 0.35;
const MAX_NOTCHES = 8;

const DIRECTIONS = new Map(
  ["PadLeft", "PadRight"].flatMap((stick) => [
    [`${stick}X`, [`${stick}StickRight`, `${stick}StickLeft`]],
    [`${stick}Y`, [`${stick}StickUp`, `${stick}StickDown`]],
  ]),
);

interface Buttons {
  press(key: string): boolean;
  release(key: string): void;
  isUsed(key: string): boolean;
}

/** The buttons that analog input stands for: a stick's four directions, and the wheel's notches. */
export class DerivedKeys {
  readonly #down = new Set<string>();
  #notches = 0;

  /** True if a button that this stands for is in use. */
  move(key: string, value: number, buttons: Buttons): boolean {
    if (key === "Wheel") return this.#turn(value, buttons);
    DIRECTIONS.get(key)?.forEach((direction, index) => {
      const level = index === 0 ? value : -value;
      if (level < RELEASE_LEVEL && this.#down.delete(direction)) buttons.release(direction);
      else if (level > PRESS_LEVEL && !this.#down.has(direction)) {
        this.#down.add(direction);
        buttons.press(direction);
      }
    });
    return false;
  }

  reset(): void {
    this.#down.clear();
    this.#notches = 0;
  }

  #turn(notches: number, buttons: Buttons): boolean {
    const key = notches > 0 ? "WheelUp" : "WheelDown";
    const total = notches + (this.#notches * notches > 0 ? this.#notches : 0);
    // Twelve twelfths may add up to a hair less than one.
    const whole = Math.floor(Math.abs(total) + 1e-9);
    this.#notches = total - whole * Math.sign(total);
    for (let left = Math.min(whole, MAX_NOTCHES); left >= 1; left--) {
      buttons.press(key);
      buttons.release(key);
    }
    return buttons.isUsed(key);
  }
}
