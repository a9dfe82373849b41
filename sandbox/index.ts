export { type Capability, defineCapability, defineFunction, type Dispose, type Mod } from "./capability.js";
export { type Callback, callback } from "./schemas.js";
