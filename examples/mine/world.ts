import type { Content, Host, Inventories, Rules, Server } from "modyard";
import type { Cave, Point } from "./cave.js";
import type { vocabulary } from "./vocabulary.js";

export interface Miner extends Point {
  id: string;
  name: string;
  lamp: string;
  /** Steered by the game, not by a player's keys. */
  bot: boolean;
  health: number;
  maxHealth: number;
  speed: number;
  /** The tile being dug, and how far from 0 to 1. */
  digging?: { index: number; progress: number };
  /** Where the player has pointed. The miner goes there, unless a key is pressed. */
  goal?: Point;
  /** When the player last pressed a key, in game time. */
  steeredAtMs?: number;
  /** Seconds until the next swing, or while knocked out until getting up. */
  wait: number;
}

export interface Bug extends Point {
  id: number;
  kind: string;
  health: number;
  /** Seconds until the next bite. */
  wait: number;
}

/** Where a miner wants to go, each from -1 to 1, and whether they swing at bugs. */
export interface Intent extends Point {
  swing: boolean;
}

/** The game's state, and the parts of Modyard that its rules of play use. */
export interface World {
  host: Host;
  server: Server;
  content: Content;
  inventory: Inventories;
  rules: Rules<typeof vocabulary>;
  random(): number;
  cave: Cave;
  miners: Map<string, Miner>;
  bugs: Set<Bug>;
  tally: { waves: number; spawned: number; removed: number; killed: number; dug: number };
}
