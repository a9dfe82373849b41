import type { KeyKind } from "./key-table.js";

/** What a control adds to an axis. */
export interface Feed {
  readonly axis: string;
  /** `level` adds the control's reading; the others are Unreal's Button, Toggle and Count. */
  readonly mode: "level" | "button" | "toggle" | "count";
  readonly scale: number;
  readonly deadZone?: number;
  readonly exponent?: number;
  /** Multiplies by the frame's length in seconds. */
  readonly perSecond?: boolean;
}

/** One row that a player can rebind: an action, or one input of an axis. Host and client share it. */
export interface Control {
  readonly id: string;
  /** Counts registrations, and stands for the control on the wire. It is never used twice. */
  readonly serial: number;
  /** Absent for the game's own. */
  readonly mod?: { readonly id: string; readonly name: string };
  readonly section: string;
  readonly label: string;
  readonly tooltip: string;
  /** The default chords, in their one spelling. */
  readonly keys: readonly string[];
  readonly accepts: readonly KeyKind[];
  readonly priority: number;
  readonly consume: boolean;
  /** Whether the host may turn a press down, which the client cannot foresee. */
  readonly conditional: boolean;
  /** False for an input of an axis, which a longer chord on its key leaves working. */
  readonly action: boolean;
  readonly feeds: readonly Feed[];
}

/** The shared modifier action. */
export const MODIFIER_ID = "modifier";

/** Names ignore letter case, as Unreal's do. A mod's are prefixed with its id. */
export function idOf(name: string, mod?: string): string {
  return (mod === undefined ? name : `${mod}:${name}`).toLowerCase();
}
