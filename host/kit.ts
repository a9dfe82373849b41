export * from "./commands/public.js";
export type { GameHost as Host } from "./create-host.js";
