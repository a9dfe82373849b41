export { formatFault } from "./events.js";
export type { Fault, BaseHost, HostEvents, ModSource, ModStatus } from "./host.js";
export { type Kernel, kernelOf, type RunningMod } from "./for-features/kernel.js";
export type { Manifest } from "./reading/manifest.js";
export type { ModPackage } from "./reading/package.js";
export { type Setting, settingProblem } from "./reading/setting-schema.js";
