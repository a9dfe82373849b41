export { addOverrides, type OverrideOptions, type Overrides } from "./add-overrides.js";
export type { OverrideLock } from "./locks.js";
export type { OverrideTable } from "../../kernel/patches/overridable.js";
