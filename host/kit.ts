export * from "./commands/public.js";
export type { GameHost as Host } from "./create-host.js";
export * from "./exchange/public.js";
export * from "./manager/public.js";
export * from "./settings/public.js";
