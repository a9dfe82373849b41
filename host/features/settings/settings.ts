import type { Dispose } from "../../../sandbox/capability.js";
import type { Reply } from "../../kernel/net/index.js";

export type SettingValue = boolean | number | string;

/** A setting as its manifest declares it, with its value: all that a form needs. */
export interface SettingField {
  readonly key: string;
  readonly type: "boolean" | "integer" | "number" | "string" | "choice";
  readonly scope: "world" | "player";
  /** The key, where the manifest gives none. */
  readonly label: string;
  readonly description?: string;
  readonly default: SettingValue;
  readonly min?: number;
  readonly max?: number;
  readonly maxLength?: number;
  readonly choices?: readonly string[];
  readonly value: SettingValue;
  /** Why the saved value is not in use, if it is not. */
  readonly problem?: string;
}

export interface SettingChange {
  mod: string;
  key: string;
  /** Absent for a setting of the world. */
  player?: string;
  value: SettingValue;
}

/** The settings of every mod that has been started. Give `player` for a setting that each player has. */
export interface Settings {
  /** The saved value if it is valid, or else the default; undefined if there is no such mod or setting. */
  get(mod: string, key: string, player?: string): SettingValue | undefined;
  /** Checks the value, saves it and tells watchers. */
  set(mod: string, key: string, value: SettingValue, player?: string): Reply;
  /** Forgets the saved value, so that the default applies. */
  reset(mod: string, key: string, player?: string): Reply;
  /** A mod's settings for the world and, with `player`, that player's too. */
  list(mod: string, player?: string): SettingField[];
  /** Hears of every change: at once, or at the start of the next tick if a mod or a watcher made it. */
  watch(listener: (change: SettingChange) => void): Dispose;
}
