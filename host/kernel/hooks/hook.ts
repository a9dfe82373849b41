import type * as z from "zod";
import type { Mod } from "../../../sandbox/capability.js";

/**
 * - `notify`: handlers are told, and can change nothing.
 * - `modify`: the event passes down the chain; a handler changes it or returns another, and may end the chain.
 * - `veto`: a handler refuses by returning false or a reason. One that fails refuses too.
 */
export type HookKind = "notify" | "modify" | "veto";

export interface Hook<Kind extends HookKind = HookKind, Schema extends z.ZodObject = z.ZodObject> {
  name: string;
  kind: Kind;
  description: string;
  event: Schema;
  /** The fields that a modify handler may change; all by default. Changes to others are ignored. */
  writable?: readonly Extract<keyof z.output<Schema>, string>[];
  /** What a mod needs in order to subscribe; nothing by default. */
  permission?: string;
  /** Whether a subscribed mod is shown this event; every one is by default. */
  visibleTo?(mod: Mod, event: z.output<Schema>): boolean;
  /** What a mod is shown in place of the event. Not for modify hooks. */
  present?(mod: Mod, event: z.output<Schema>): z.output<Schema>;
}

/** `mod` is absent where the game's own handler refused. */
export type Verdict = { ok: true } | { ok: false; reason: string; mod?: string };

export type HookResult<Kind extends HookKind, Event> = Kind extends "modify"
  ? Event
  : Kind extends "veto"
    ? Verdict
    : void;

export interface Chain {
  /** Ends a modify hook's chain after this handler. Observers still run. */
  stop(): void;
}

export type Handler<Kind extends HookKind, Event> = (
  event: Event,
  chain: Chain,
) => Kind extends "modify" ? Event | void : Kind extends "veto" ? boolean | string | void : unknown;

export interface HandlerOptions {
  /** Higher runs first; 0 by default. Ties run in load order, the game's handlers before mods'. */
  priority?: number;
}

/** Declares a hook. Give it to `createHost` or `host.define`, then `host.fire` it. */
export function defineHook<Kind extends HookKind, Schema extends z.ZodObject>(
  hook: Hook<Kind, Schema>,
): Hook<Kind, Schema> {
  return hook;
}
