export { formatFault } from "./events.js";
export type { Fault, BaseHost, HostEvents, ModSource, ModStatus } from "./host.js";
export { type Extension, type Kernel, kernelOf, type RunningMod } from "./kernel.js";
export type { Manifest } from "./manifest.js";
export type { ModPackage } from "./package.js";
export { type Setting, settingProblem } from "./setting-schema.js";
