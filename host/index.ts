/** `modyard`: the host, on any platform. */
export * as z from "zod";
export {
  type Capability,
  defineCapability,
  defineFunction,
  type Dispose,
  type Mod,
  type ModApi,
} from "../sandbox/capability.js";
export { anyValue, type Callback, callback, type Outcome, type Value } from "../sandbox/schemas.js";
export { createHost, type Host } from "./create-host.js";
export { ModyardError } from "./errors/index.js";
export {
  type Chain as HookChain,
  defineHook,
  type Handler as HookHandler,
  type Hook,
  type HookKind,
  type HookResult,
  type Verdict,
} from "./hooks/hook.js";
export type { Limits } from "./limits/index.js";
export type {
  BaseHost,
  Fault,
  Grant,
  HostEvents,
  LoadOptions,
  ModSource,
  ModStatus,
  ProfileEntry,
} from "./mods/host.js";
export type { Manifest } from "./mods/manifest.js";
export type { HostOptions } from "./mods/options.js";
export type { Diagnostic, Path } from "./text/index.js";
export * from "./chat/public.js";
export * from "./commands/public.js";
export * from "./core/public.js";
export * from "./exchange/public.js";
export * from "./grid/public.js";
export * from "./hud/public.js";
export * from "./input/public.js";
export * from "./inventory/public.js";
export * from "./manager/public.js";
export * from "./net/public.js";
export * from "./rules/public.js";
export * from "./settings/public.js";
export * from "./store/public.js";
