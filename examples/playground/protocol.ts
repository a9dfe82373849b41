/** The playground's own channels: what its host and its page both need to know. */
import type { Fault } from "modyard";
import type { Reply } from "modyard/client";
import type { Point, Tile } from "../mine/cave.js";

export interface MinerView extends Point {
  id: string;
  name: string;
  lamp: string;
  bot: boolean;
  /** From 0 to 1. */
  health: number;
  swinging: boolean;
  digging?: { index: number; progress: number };
}

export interface BugView extends Point {
  id: number;
  kind: string;
  /** From 0 to 1. */
  health: number;
}

/** The rule files' numbers at one step. */
export interface RuleSample {
  seconds: number;
  values: [name: string, value: number][];
  /** Whether a wave set out since the last sample. */
  wave: boolean;
}

export interface WorldShape {
  state: {
    miners: MinerView[];
    bugs: BugView[];
    /** How full the cart is, from 0 to 1. */
    cart: number;
    sample: RuleSample;
    /** For each glow, base64 of a byte for x and one for y of each moth, from 0 to 255 across the cave. */
    moths: string[];
    [key: `row:${number}`]: Tile[];
  };
  events: { dug: Point & { ore: string; count: number } };
  requests: { walkTo(goal: Point): Reply };
}

export type Problem = Fault & { severity: "error" | "warning" };

export interface WorkshopShape {
  events: { log: { mod: string; text: string; isFault: boolean } };
  requests: {
    /** Gives a mod's scripts and JSON, and whether the game has a version of its own to go back to. */
    open(payload: { mod: string }): Reply<{ files: [path: string, text: string][]; bundled: boolean }>;
    /** Unless it is `applied`, the version from before runs on. */
    save(payload: {
      mod: string;
      file: string;
      text: string;
    }): Reply<{ applied: boolean; problems: Problem[] }>;
  };
}

export const MAX_FILE_CHARS = 100_000;
/** The mod that misbehaves on purpose. */
export const RUNAWAY = "runaway";
