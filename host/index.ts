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
export { typedArray, type TypedArrayOptions } from "../sandbox/typed-arrays.js";
export { createHost, type Host } from "./create-host.js";
export { ModyardError } from "./errors.js";
export {
  type Chain as HookChain,
  defineHook,
  type Handler as HookHandler,
  type Hook,
  type HookKind,
  type HookResult,
  type Verdict,
} from "./kernel/hooks/hook.js";
export type { Limits } from "./limits.js";
export type {
  BaseHost,
  Fault,
  Grant,
  HostEvents,
  LoadOptions,
  ModSource,
  ModStatus,
  ProfileEntry,
} from "./kernel/mods/host.js";
export type { Manifest } from "./kernel/mods/reading/manifest.js";
export type { HostOptions } from "./kernel/mods/open-host.js";
export type { Diagnostic, Path } from "./kernel/text/index.js";
export * from "./features/chat/public.js";
export * from "./features/commands/public.js";
export * from "./features/content/public.js";
export * from "./kernel/wasm-core/public.js";
export * from "./features/between-mods/public.js";
export * from "./features/dev-link/public.js";
export * from "./features/grid/public.js";
export * from "./features/hud/public.js";
export * from "./features/input/public.js";
export * from "./features/inventory/public.js";
export * from "./features/jobs/public.js";
export * from "./features/mod-manager/public.js";
export * from "./kernel/net/public.js";
export * from "./features/overrides/public.js";
export * from "./features/panels/public.js";
export * from "./features/recordings/public.js";
export * from "./features/rules/public.js";
export * from "./features/saves/public.js";
export * from "./features/settings/public.js";
export * from "./kernel/store/public.js";
