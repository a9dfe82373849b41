export { type Capability, defineCapability, defineFunction, type Dispose, type Mod } from "./capability.js";
export { anyValue, type Callback, callback, type Outcome, type Value } from "./schemas.js";
