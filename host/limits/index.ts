import { sandboxLimits } from "../../sandbox/limits.js";
import { chatLimits } from "./chat.js";
import { coreLimits } from "./core.js";
import { hudLimits } from "./hud.js";
import { inputLimits } from "./input.js";
import { inventoryLimits } from "./inventory.js";
import { kitLimits } from "./kit.js";
import { modsLimits } from "./mods.js";
import { netLimits } from "./net.js";
import { rulesLimits } from "./rules.js";
import { storeLimits } from "./store.js";
import { textLimits } from "./text.js";

/** Every limit, with its default and meaning. */
export const limitTable = {
  ...sandboxLimits,
  ...modsLimits,
  ...coreLimits,
  ...storeLimits,
  ...textLimits,
  ...rulesLimits,
  ...inventoryLimits,
  ...kitLimits,
  ...netLimits,
  ...inputLimits,
  ...chatLimits,
  ...hudLimits,
};

/** The limits in force. docs/limits.md explains each. */
export type Limits = Readonly<Record<keyof typeof limitTable, number>>;

export const defaultLimits = Object.freeze(
  Object.fromEntries(Object.entries(limitTable).map(([name, [value]]) => [name, value])),
) as Limits;
