import type { Dispose } from "../../../sandbox/index.js";
import type { KeyConflict } from "./conflicts.js";
import type { Pointer } from "./shape.js";
import type { UnrealDiagnostic, UnrealOptions } from "./unreal/read.js";

export interface ActionEvent {
  /** The player's id. */
  player: string;
  /** Game time since the press. */
  heldMs: number;
  /** Whether the player holds the shared modifier. */
  modifier: boolean;
  /** The action's toggle, which each press flips. It starts off. */
  on: boolean;
}

export interface AxisEvent {
  player: string;
  /** The sum of the axis's inputs in this tick. */
  value: number;
  /** How many presses and movements went into it. */
  samples: number;
}

export interface KeyEvent {
  player: string;
  key: string;
  down: boolean;
}

export interface ActionHandlers {
  onPress?(event: ActionEvent): void;
  /** Follows every press, also when the player loses focus or their connection. */
  onRelease?(event: ActionEvent): void;
  /** Once, when the action has been held for `holdMs`. */
  onHold?(event: ActionEvent): void;
  /** From `holdMs` on, every `repeatMs` and at most once a tick. */
  onRepeat?(event: ActionEvent): void;
}

interface Described {
  /** Unique among the game's actions and axes, in any letter case. Players' keys are saved under it. */
  name: string;
  /** The name by default. */
  label?: string;
  section?: string;
  tooltip?: string;
  /** Goes on working while input is paused. */
  whilePaused?: boolean;
}

export interface ActionOptions extends Described, ActionHandlers {
  /** Default chords, such as "KeyG" or "Ctrl+Shift+KeyG". */
  keys?: readonly string[];
  /** 400 by default. */
  holdMs?: number;
  /** 100 by default; 0 is every tick. */
  repeatMs?: number;
  /** Asked at each press. If it gives false, the press goes on to the key's other actions. */
  when?(event: ActionEvent): boolean;
  /** Keeps a press from the key's actions and axes that come later. */
  consume?: boolean;
  /** Higher is offered a key first; 0 by default. Mods may go from -100 to 100. */
  priority?: number;
  /** A console command to run as the player at each press. */
  command?: string;
  /** The id of one of the game's HUD menus, which each press opens or closes. */
  menu?: string;
}

export interface AxisOptions extends Described {
  /** Each is a row that the player can rebind. */
  inputs: readonly {
    keys: readonly string[];
    /** 1 by default. */
    scale?: number;
    /** A stick within this reads 0, and the rest is stretched to reach 1. 0.15 by default. */
    deadZone?: number;
    /** What the player's keys are saved under; the first default key by default. */
    name?: string;
    label?: string;
  }[];
  /** Once a tick for each player whose value is not 0, and once more when it returns to 0. */
  onValue?(event: AxisEvent): void;
}

export interface UnrealImportOptions extends UnrealOptions {
  /** Gets each of Unreal 3's commands, such as "StartFire". Without it they run as console commands. */
  onCommand?(event: { player: string; command: string }): void;
}

export interface UnrealImport {
  /** A line with an error is left out, and the others work. */
  readonly diagnostics: readonly UnrealDiagnostic[];
  /** The ids of the actions that were made. */
  readonly actions: readonly string[];
  /** The ids of the axes, among them Unreal 3's Axis, Button, Toggle and Count variables. */
  readonly axes: readonly string[];
  /** Takes the bindings away again. */
  remove(): void;
}

export interface InputOptions {
  /** Default keys of the shared action "modifier": left Alt and the left bumper. */
  modifierKeys?: readonly string[];
  /** Has clients report their pointers, for `input.pointer`. They also do while a mod with "input.pointer" runs. */
  pointer?: boolean;
}

/** Players' input, on the host. An id is the game's name for an action or axis, or "mod:name" for a mod's. */
export interface Input {
  addAction(options: ActionOptions): Dispose;
  addAxis(options: AxisOptions): Dispose;
  /** Makes actions and axes of the bindings in an Unreal 3 or 4 input file. */
  importUnreal(ini: string | Uint8Array, options?: UnrealImportOptions): UnrealImport;
  /** Listens to an action that exists, such as an imported one, for as long as it does. */
  on(id: string, handlers: ActionHandlers): Dispose;
  /** Hears of every key that a player presses or releases outside a text field. */
  onAnyKey(listener: (event: KeyEvent) => void): Dispose;

  /**
   * Pauses input for one player, or for everyone, or ends that pause. Presses then do nothing and axes read 0, unless
   * they are `whilePaused`. Releases still come.
   */
  setPaused(paused: boolean, player?: string): void;
  isPaused(player?: string): boolean;
  /** Undefined while the player's pointer is not over the game. It needs the option `pointer`. */
  pointer(player: string): Pointer | undefined;

  isDown(player: string, id: string): boolean;
  /** The action's toggle. */
  isOn(player: string, id: string): boolean;
  /** The axis's value in this tick. */
  value(player: string, id: string): number;
  /** The presses of an action, or the presses and movements of an axis, since the tick before. */
  samples(player: string, id: string): number;
  /** The chords that the action has for this player. */
  keys(player: string, id: string): string[];
  /** Keys that are bound more than once: for this player, or by default. */
  conflicts(player?: string): KeyConflict[];
}
