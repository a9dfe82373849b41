import type { LimitTable } from "../../../sandbox/limits.js";

export const inputLimits = {
  controlsPerMod: [64, "Actions and axis inputs of one mod. Each is a row that a player can rebind."],
  keysPerControl: [8, "Keys bound to one action or axis input."],
  keyListenersPerMod: [8, "`input.onAnyKey` listeners of one mod."],
  heldControlsPerPlayer: [256, "Actions and axis inputs that one player can hold at once."],
  savedControlsPerPlayer: [2000, "Rebound controls saved for one player, those of absent mods included."],
  inputFramesPerSecond: [200, "Presses, releases and stick or mouse reports of one player."],
  iniBytes: [4 * 2 ** 20, "Size of an Unreal `.ini` file."],
} as const satisfies LimitTable;
