/** Gathers the limits that each part declares in its own limits.ts. Any layer may import this. */
import { sandboxLimits } from "../sandbox/limits.js";
import { betweenModsLimits } from "./features/between-mods/limits.js";
import { chatLimits } from "./features/chat/limits.js";
import { commandsLimits } from "./features/commands/limits.js";
import { gridLimits } from "./features/grid/limits.js";
import { contentLimits } from "./features/content/limits.js";
import { hudLimits } from "./features/hud/limits.js";
import { inputLimits } from "./features/input/limits.js";
import { inventoryLimits } from "./features/inventory/limits.js";
import { jobsLimits } from "./features/jobs/limits.js";
import { modManagerLimits } from "./features/mod-manager/limits.js";
import { modStorageLimits } from "./features/mod-storage/limits.js";
import { panelsLimits } from "./features/panels/limits.js";
import { recordingsLimits } from "./features/recordings/limits.js";
import { rulesLimits } from "./features/rules/limits.js";
import { settingsLimits } from "./features/settings/limits.js";
import { modsLimits } from "./kernel/mods/limits.js";
import { netLimits } from "./kernel/net/limits.js";
import { patchesLimits } from "./kernel/patches/limits.js";
import { storeLimits } from "./kernel/store/limits.js";

/** Every limit, with its default and meaning. */
export const limitTable = {
  ...sandboxLimits,
  ...modsLimits,
  ...gridLimits,
  ...storeLimits,
  ...modStorageLimits,
  ...rulesLimits,
  ...inventoryLimits,
  ...modManagerLimits,
  ...settingsLimits,
  ...betweenModsLimits,
  ...commandsLimits,
  ...netLimits,
  ...inputLimits,
  ...chatLimits,
  ...hudLimits,
  ...recordingsLimits,
  ...panelsLimits,
  ...jobsLimits,
  ...patchesLimits,
  ...contentLimits,
};

/** The limits in force. docs/reference/limits.md explains each. */
export type Limits = Readonly<Record<keyof typeof limitTable, number>>;

export const defaultLimits = Object.freeze(
  Object.fromEntries(Object.entries(limitTable).map(([name, [value]]) => [name, value])),
) as Limits;
