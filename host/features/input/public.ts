export { addInput } from "./add-input.js";
export type { KeyConflict } from "./conflicts.js";
export type {
  ActionEvent,
  ActionHandlers,
  ActionOptions,
  AxisEvent,
  AxisOptions,
  Input,
  InputOptions,
  KeyEvent,
  UnrealImport,
  UnrealImportOptions,
} from "./input.js";
export type { Pointer } from "./shape.js";
