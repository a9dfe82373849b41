/** What the engine's Wasm exports. The build drops every export that is not declared here. */

/** The address of a JSValue. Whoever is handed one frees it. */
export type Handle = number;

/** The C functions of quickjs-emscripten in use here. Its wrapper classes would swallow our traps, and cost 10 µs a call. */
export interface CFunctions {
  __wasm_call_ctors(): void;
  malloc(bytes: number): number;
  free(pointer: number): void;
  QTS_NewRuntime(): number;
  QTS_NewContext(runtime: number, intrinsics: 0): number;
  QTS_RuntimeSetMaxStackSize(runtime: number, bytes: number): void;
  QTS_RuntimeEnableInterruptHandler(runtime: number): void;
  QTS_RuntimeEnableModuleLoader(runtime: number, normalise: 1): void;
  QTS_GetUndefined(): Handle;
  QTS_GetGlobalObject(context: number): Handle;
  QTS_NewError(context: number): Handle;
  QTS_NewString(context: number, utf8: number): Handle;
  QTS_NewArrayBuffer(context: number, pointer: number, bytes: number): Handle;
  QTS_NewFunction(context: number, name: number, length: number, isConstructor: 0, id: number): Handle;
  QTS_GetString(context: number, value: Handle): number;
  QTS_FreeCString(context: number, utf8: number): void;
  QTS_GetProp(context: number, object: Handle, key: Handle): Handle;
  QTS_SetProp(context: number, object: Handle, key: Handle, value: Handle): void;
  QTS_DupValuePointer(context: number, value: Handle): Handle;
  QTS_FreeValuePointer(context: number, value: Handle): void;
  QTS_Call(context: number, callee: Handle, self: Handle, count: number, args: number): Handle;
  QTS_Eval(context: number, utf8: number, bytes: number, file: number, detect: 0, flags: number): Handle;
  QTS_Throw(context: number, value: Handle): Handle;
  QTS_ResolveException(context: number, value: Handle): Handle;
  QTS_IsJobPending(runtime: number): number;
  QTS_ExecutePendingJob(runtime: number, max: number, lastContext: number): Handle;
}

/** The exports of additions.wat. */
export interface Meter {
  getFuel(): number;
  setFuel(units: number): void;
  setMargin(units: number): void;
  getSpare(): number;
  setSpare(units: number): void;
  stackPointer(): number;
  setStackPointer(address: number): void;
  heapEnd(): number;
  heapInUse(runtime: number): number;
  adoptRuntime(runtime: number, bytesInUse: number): void;
  resize(runtime: number, block: number, bytes: number): number;
  runCollector(runtime: number): void;
  collectAt(runtime: number, bytes: number): void;
  seedContext(context: number, seed: bigint): void;
  moduleCopy: WebAssembly.ImportValue;
  moduleFill: WebAssembly.ImportValue;
}
