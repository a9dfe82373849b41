import { formatChord, modifierOf } from "./chord.js";
import type { Key, KeyKind } from "./key-table.js";

/** How far a hand must go to mean it. */
const STICK_LEVEL = 0.6;
const MOUSE_PIXELS = 150;

/** Waits for the player to press what they want bound. `finish` gets the chord, or undefined for Escape. */
export class Capture {
  readonly #travelled = new Map<Key, number>();
  /** A modifier may be the start of a chord, so it is taken alone only when it comes up. */
  #modifier: Key | undefined;

  /** `kinds` is just "button", or the analog kinds that will do. */
  constructor(
    private readonly kinds: readonly KeyKind[],
    readonly finish: (chord: string | undefined) => void,
  ) {}

  press(key: Key, modifiers: number): void {
    if (key.name === "Escape") this.finish(undefined);
    else if (!this.kinds.includes("button")) return;
    else if (modifierOf(key.name)) this.#modifier = key;
    else this.#take(key, key.device === "gamepad" ? 0 : modifiers);
  }

  release(key: Key): void {
    if (key === this.#modifier) this.#take(key, 0);
  }

  move(key: Key, value: number): void {
    if (!this.kinds.includes(key.kind)) return;
    const travelled = value + (key.kind === "motion" ? (this.#travelled.get(key) ?? 0) : 0);
    this.#travelled.set(key, travelled);
    const enough = key.name.startsWith("Mouse") ? MOUSE_PIXELS : STICK_LEVEL;
    if (Math.abs(travelled) >= enough) this.#take(key, 0);
  }

  #take(key: Key, required: number): void {
    this.finish(formatChord({ key, required, forbidden: 0 }));
  }
}
