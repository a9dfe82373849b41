export type { Fault, Host, HostEvents, ModSource, ModStatus } from "./host.js";
export { type Extension, type Kernel, kernelOf, type RunningMod } from "./kernel.js";
export type { Manifest } from "./manifest.js";
