/** Gathers the error codes that each part declares in its own errors.ts. Any layer may import this. */
import { isStackOverflow, ModyardError, sandboxErrors } from "../sandbox/errors.js";
import { cliErrors } from "./cli/errors.js";
import { betweenModsErrors } from "./features/between-mods/errors.js";
import { chatErrors } from "./features/chat/errors.js";
import { commandsErrors } from "./features/commands/errors.js";
import { contentErrors } from "./features/content/errors.js";
import { hudErrors } from "./features/hud/errors.js";
import { inputErrors } from "./features/input/errors.js";
import { inventoryErrors } from "./features/inventory/errors.js";
import { modManagerErrors } from "./features/mod-manager/errors.js";
import { modStorageErrors } from "./features/mod-storage/errors.js";
import { panelsErrors } from "./features/panels/errors.js";
import { recordingsErrors } from "./features/recordings/errors.js";
import { rulesErrors } from "./features/rules/errors.js";
import { settingsErrors } from "./features/settings/errors.js";
import { modsErrors } from "./kernel/mods/errors.js";
import { netErrors } from "./kernel/net/errors.js";
import { patchesErrors } from "./kernel/patches/errors.js";
import { storeErrors } from "./kernel/store/errors.js";
import { textErrors } from "./kernel/text/errors.js";
import { wasmCoreErrors } from "./kernel/wasm-core/errors.js";

export { isStackOverflow, ModyardError };

/** Every error code, with what it means. Marked as pure, so that a bundle which only throws them leaves the texts out. */
export const errorTable = /* @__PURE__ */ (() => ({
  ...sandboxErrors,
  ...modsErrors,
  ...wasmCoreErrors,
  ...storeErrors,
  ...textErrors,
  ...netErrors,
  ...modStorageErrors,
  ...settingsErrors,
  ...commandsErrors,
  ...betweenModsErrors,
  ...modManagerErrors,
  ...rulesErrors,
  ...inventoryErrors,
  ...inputErrors,
  ...chatErrors,
  ...hudErrors,
  ...recordingsErrors,
  ...panelsErrors,
  ...patchesErrors,
  ...contentErrors,
  ...cliErrors,
}))();

export type ErrorCode = keyof typeof errorTable;

/** Throws for misuse. In a capability's handler, the error reaches the mod with this code and message. */
export function fail(code: ErrorCode, message: string): never {
  throw new ModyardError(code, message);
}
