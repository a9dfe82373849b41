import type { Position, Reply } from "../../kernel/net/index.js";
import type { Control } from "./control.js";

export const CHANNEL = "modyard.input";

/** Where a player points. Their client says so, so check it as you would any of their claims. */
export interface Pointer {
  /** In CSS pixels from the top left of the game's surface, which is `width` by `height`. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** Absent unless the page gave `attachInput` a `toWorld`. */
  readonly world?: Position | undefined;
}

/**
 * A client's input at one moment; numbers that name controls are their serials. Whatever `held` and `levels`
 * leave out is at rest, so a frame that is lost cannot leave a key stuck past the next one.
 */
export interface Frame {
  /** The controls that one key has just pressed, in the order that they are offered it. */
  press?: number[];
  held?: number[];
  levels?: [serial: number, level: number][];
  motion?: [serial: number, distance: number, samples: number][];
  /** Every key that is down, sent only while `anyKey` is set. */
  keys?: string[];
  /** Sent only while `pointer` is set. */
  pointer?: Pointer | undefined;
}

export interface InputShape {
  state: {
    /** Set while someone listens to every key. */
    anyKey: true;
    /** Set while someone may ask where players point. */
    pointer: true;
    limits: { keys: number; held: number };
    [key: `control:${string}`]: Control;
    /** The player's own keys for a control, where they have changed them. */
    [key: `keys:${string}`]: readonly string[];
  };
  requests: {
    frame(payload: Frame): Reply;
    rebind(payload: { id: string; keys: string[] }): Reply;
    /** Of one control, or one mod's (null for the game's), or all that are present. */
    reset(payload: { id?: string; mod?: string | null }): Reply;
  };
}

/** No screen is this wide, and no hand this fast. */
export const MAX_MOTION = 100_000;
export const MAX_SAMPLES = 1000;
