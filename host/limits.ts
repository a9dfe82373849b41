import { sandboxLimits } from "../sandbox/limits.js";
import { chatLimits } from "./features/chat/limits.js";
import { coreLimits } from "./features/grid/limits.js";
import { hudLimits } from "./features/hud/limits.js";
import { inputLimits } from "./features/input/limits.js";
import { inventoryLimits } from "./features/inventory/limits.js";
import { kitLimits } from "./features/between-mods/limits.js";
import { modsLimits } from "./kernel/mods/limits.js";
import { netLimits } from "./kernel/net/limits.js";
import { rulesLimits } from "./features/rules/limits.js";
import { storeLimits } from "./kernel/store/limits.js";
import { textLimits } from "./limits/text.js";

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
