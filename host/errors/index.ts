import { isStackOverflow, ModyardError, sandboxErrors } from "../../sandbox/errors.js";
import { chatErrors } from "./chat.js";
import { coreErrors } from "./core.js";
import { hudErrors } from "./hud.js";
import { inputErrors } from "./input.js";
import { inventoryErrors } from "./inventory.js";
import { kitErrors } from "./kit.js";
import { modsErrors } from "./mods.js";
import { netErrors } from "./net.js";
import { rulesErrors } from "./rules.js";
import { storeErrors } from "./store.js";
import { textErrors } from "./text.js";
import { toolsErrors } from "./tools.js";

export { isStackOverflow, ModyardError };

/** Every error code, with what it means. */
export const errorTable = {
  ...sandboxErrors,
  ...modsErrors,
  ...coreErrors,
  ...storeErrors,
  ...textErrors,
  ...rulesErrors,
  ...inventoryErrors,
  ...kitErrors,
  ...netErrors,
  ...inputErrors,
  ...chatErrors,
  ...hudErrors,
  ...toolsErrors,
};

export type ErrorCode = keyof typeof errorTable;

/** Throws for misuse. In a capability's handler, the error reaches the mod with this code and message. */
export function fail(code: ErrorCode, message: string): never {
  throw new ModyardError(code, message);
}
