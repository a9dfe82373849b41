import * as z from "zod";
import type { Mod } from "../../../sandbox/capability.js";
import { encode } from "../../../sandbox/codec.js";
import { carriesBytes } from "../../../sandbox/declared-arrays.js";
import { declaredPart } from "../../../sandbox/declared-part.js";
import type { Fault } from "../../../sandbox/fault.js";
import type { Result } from "../../../sandbox/interpreter.js";
import { Mode } from "../../../sandbox/mailbox.js";
import { type Fields, RecordShape } from "../../../sandbox/record.js";
import { describeIssues } from "../text/index.js";
import { isSameColumn, resizedColumn, writeColumns } from "./columns.js";
import type { Chain as ChainControl, Hook, Verdict } from "./hook.js";

/** A mod's handler. `excused` says that another mod chose the event, so failures do not count towards a stop. */
export interface ModHandler {
  /** A mod that is `waiting` is half-way through its script. */
  readonly mod: Mod & { readonly waiting?: boolean };
  send(
    mode: Mode,
    shape: RecordShape | undefined,
    payload: Fields | readonly unknown[],
    excused: boolean,
  ): Result;
  blame(fault: Fault, excused: boolean): void;
}

export type GameHandler = (event: Fields, chain: ChainControl) => unknown;

export interface Subscription {
  handler: ModHandler | GameHandler;
  priority: number;
  /** The mod's place in the load order; -1 for the game. */
  rank: number;
  observes: boolean;
  active: boolean;
}

const ALLOWED: Verdict = Object.freeze({ ok: true });
const IGNORED_CONTROL: ChainControl = { stop: () => undefined };
const MAX_REASON_CHARS = 200;
/** Once a mod has made an event this large, what it costs later handlers is not held against them. */
const SWOLLEN_CHARS = 1024;

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? "array" : typeof value;
}

/** One hook's handlers, and the walk along them. The lists are replaced, never changed, so a walk is not disturbed. */
export class Chain {
  /** Absent while mods wait for another mod to define it. */
  hook: Hook | undefined;
  handlers: readonly Subscription[] = [];
  observers: readonly Subscription[] = [];
  /** Absent for a mod's hook, whose events have any fields. */
  private shape: RecordShape | undefined;
  private writable: readonly string[] = [];

  define(hook: Hook, byMod: boolean): void {
    this.hook = hook;
    this.writable = hook.writable ?? Object.keys(hook.event.shape);
    this.shape = byMod ? undefined : new RecordShape(hook.event, this.writable);
  }

  add(added: Subscription): void {
    const list = added.observes ? "observers" : "handlers";
    this[list] = [...this[list], added].sort((a, b) => b.priority - a.priority || a.rank - b.rank);
  }

  remove(removed: Subscription): void {
    const list = removed.observes ? "observers" : "handlers";
    removed.active = false;
    this[list] = this[list].filter((subscription) => subscription !== removed);
  }

  walk(hook: Hook, event: Fields): unknown {
    const { handlers, observers } = this;
    if (hook.kind === "modify") return this.modify(hook, event);
    let result: unknown;
    if (hook.kind === "notify") this.notify(hook, handlers, event);
    else if ((result = this.veto(hook, handlers, event)) !== ALLOWED) return result;
    this.notify(hook, observers, event);
    return result;
  }

  notify(hook: Hook, subscriptions: readonly Subscription[], event: Fields, excused = false): void {
    for (const { handler, active } of subscriptions) {
      if (!active) continue;
      if (typeof handler === "function") handler(event, IGNORED_CONTROL);
      else this.send(hook, handler, Mode.Run, event, excused);
    }
  }

  private send(
    hook: Hook,
    handler: ModHandler,
    mode: Mode,
    event: Fields,
    excused: boolean,
  ): Result | undefined {
    const { shape } = this;
    if (handler.mod.waiting) return undefined;
    if (hook.permission !== undefined && !handler.mod.has(hook.permission)) return undefined;
    if (hook.visibleTo && !hook.visibleTo(handler.mod, event)) return undefined;
    const shown = hook.present ? hook.present(handler.mod, event) : event;
    return handler.send(mode, shape, shape ? shown : [shown], excused || !shape);
  }

  private veto(hook: Hook, subscriptions: readonly Subscription[], event: Fields): Verdict {
    for (const { handler, active } of subscriptions) {
      if (!active) continue;
      const isGame = typeof handler === "function";
      const result = isGame
        ? { value: handler(event, IGNORED_CONTROL), fault: undefined }
        : this.send(hook, handler, Mode.Ask, event, false);
      if (!result) continue;
      const { value, fault } = result;
      if (!fault && (value === undefined || value === null || value === true)) continue;
      let reason =
        fault?.code ?? (typeof value === "string" && value ? value.slice(0, MAX_REASON_CHARS) : "vetoed");
      if (isGame) return { ok: false, reason };
      if (!fault && value !== false && typeof value !== "string") {
        const message = `A handler of "${hook.name}" must return nothing or true to allow, and false or a reason to refuse.`;
        handler.blame({ code: (reason = "bad-result"), message }, !this.shape);
      }
      return { ok: false, reason, mod: handler.mod.id };
    }
    return ALLOWED;
  }

  private modify(hook: Hook, event: Fields): Fields {
    const { handlers, observers } = this;
    let swollen = false;
    for (const { handler, active } of handlers) {
      if (!active) continue;
      let stopped = false;
      if (typeof handler === "function") {
        const copy = this.shape?.types ? { ...event } : structuredClone(event);
        const returned = handler(copy, { stop: () => void (stopped = true) });
        const edited = isRecord(returned) ? returned : copy;
        event = this.shape?.hasBytes ? (writeColumns(event, edited) as Fields) : edited;
      } else {
        const result = this.send(hook, handler, Mode.Edit, event, swollen);
        if (!result || result.fault) continue;
        const edited = this.accept(hook, event, result.value);
        if (typeof edited === "string") {
          const message = `A handler of "${hook.name}" left an event that is not valid. ${edited}`;
          handler.blame({ code: "bad-result", message }, !this.shape);
          continue;
        }
        swollen ||= edited !== event && result.chars > SWOLLEN_CHARS;
        event = edited;
        stopped = result.stopped;
      }
      if (stopped) break;
    }
    this.notify(hook, observers, event, swollen);
    return event;
  }

  /** The event with a mod's changes, or what is wrong with them. A field that it left alone is not held against it. */
  private accept(hook: Hook, before: Fields, after: unknown): Fields | string {
    if (!isRecord(after)) return "It must be an object.";
    if (!this.shape) {
      const changed = Object.keys(before).find(
        (key) => before[key] !== null && kindOf(after[key]) !== kindOf(before[key]),
      );
      return changed === undefined ? after : `${changed} must stay of type ${kindOf(before[changed])}.`;
    }
    let event = before;
    for (const key of this.writable) {
      const schema = hook.event.shape[key]!;
      if (Object.is(after[key], before[key])) continue;
      const hasBytes = this.shape.hasBytes && carriesBytes(schema);
      if (
        typeof before[key] === "object" &&
        !hasBytes &&
        encode(after[key]) === encode(declaredPart(schema, before[key]))
      )
        continue;
      const resized = hasBytes && resizedColumn(before[key], after[key], key);
      if (resized) return resized;
      const parsed = z.safeParse(schema, after[key]);
      if (!parsed.success) {
        if (hasBytes && isSameColumn(before[key], after[key])) continue;
        return describeIssues(
          parsed.error.issues.map((issue) => ({ ...issue, path: [key, ...issue.path] })),
          after,
        );
      }
      if (event === before) event = { ...before };
      event[key] = parsed.data;
    }
    const whole =
      event !== before && hook.event._zod.def.checks?.length ? hook.event.safeParse(event) : undefined;
    if (whole?.error) return describeIssues(whole.error.issues, event);
    return this.shape.hasBytes ? (writeColumns(before, event) as Fields) : event;
  }
}
