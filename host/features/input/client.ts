export type { KeyBinding, KeyBindingGroup } from "./binding-list.js";
export { keyLabel } from "./chord.js";
export type { KeyConflict } from "./conflicts.js";
export { inputOf } from "./model.js";
export { attachInput } from "./device/dom.js";
export type { InputClient, ModifierKeys } from "./input-client.js";
export type { AttachOptions } from "./device/pointer.js";
