export { keyLabel } from "./chord.js";
export { inputOf } from "./model.js";
export { printedOn } from "./printed-keys.js";
export type { UnrealBinding } from "./unreal/bindings.js";
export { readUnreal } from "./unreal/read.js";
