import embedded from "#embedded/core";
import { compileEmbedded } from "../../../sandbox/embedded-wasm.js";
import { CoreInstance } from "./instance.js";

let compiled: Promise<WebAssembly.Module> | undefined;
let local: Promise<CoreInstance> | undefined;

export function coreModule(): Promise<WebAssembly.Module> {
  return (compiled ??= compileEmbedded(embedded));
}

/** This thread's instance. All hosts share it, since a browser allows only so many Wasm memories. */
export function localCore(): Promise<CoreInstance> {
  return (local ??= coreModule().then(CoreInstance.create));
}
