import { isStackOverflow, ModyardError, sandboxErrors } from "../sandbox/errors.js";
import { chatErrors } from "./features/chat/errors.js";
import { coreErrors } from "./kernel/wasm-core/errors.js";
import { hudErrors } from "./features/hud/errors.js";
import { inputErrors } from "./features/input/errors.js";
import { inventoryErrors } from "./features/inventory/errors.js";
import { kitErrors } from "./features/commands/errors.js";
import { modsErrors } from "./kernel/mods/errors.js";
import { netErrors } from "./kernel/net/errors.js";
import { rulesErrors } from "./features/rules/errors.js";
import { storeErrors } from "./kernel/store/errors.js";
import { textErrors } from "./kernel/text/errors.js";
import { toolsErrors } from "./cli/errors.js";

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
