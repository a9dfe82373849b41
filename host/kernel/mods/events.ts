import type { Dispose } from "../../../sandbox/capability.js";
import type { Fault } from "../../../sandbox/fault.js";
import { fail } from "../../errors.js";
import { printable } from "../text/index.js";
import type { HostEvents } from "./host.js";

type Name = keyof HostEvents;
type Listener<N extends Name> = (event: HostEvents[N]) => void;

/** `mod/file:line:column: message [code]`, safe for a terminal. */
export function formatFault({ mod, file, line, column, message, code }: Fault & { mod?: string }): string {
  const place = [[mod, file].filter(Boolean).join("/"), line, column].filter(Boolean).join(":");
  return printable(`${place ? `${place}: ` : ""}${message} [${code}]`);
}

/** What becomes of an event that the game does not watch, so that nothing fails in silence. */
const UNWATCHED: { [N in Name]: Listener<N> } = {
  log: ({ mod, level, text }) => console[level]("%s", `[${mod}] ${printable(text, { multiline: true })}`),
  fault: (fault) => console.error("%s", formatFault(fault)),
  warning: (warning) => console.warn("%s", formatFault(warning)),
  state: () => undefined,
  progress: () => undefined,
};

/** The host's own events. */
export class Events {
  private readonly listeners: { [N in Name]: readonly Listener<N>[] } = {
    log: [],
    fault: [],
    warning: [],
    state: [],
    progress: [],
  };

  watch<N extends Name>(name: N, listener: Listener<N>): Dispose {
    if (!Object.hasOwn(UNWATCHED, name))
      fail("bad-option", `A host's events are ${Object.keys(UNWATCHED).join(", ")}.`);
    const listeners = this.listeners as Record<N, readonly Listener<N>[]>;
    const own: Listener<N> = (event) => listener(event);
    listeners[name] = [...listeners[name], own];
    return () => void (listeners[name] = listeners[name].filter((other) => other !== own));
  }

  /** A listener's error must not unwind a sandbox, so it is printed instead. */
  emit<N extends Name>(name: N, event: HostEvents[N]): void {
    const listeners = this.listeners[name];
    for (const listener of listeners.length > 0 ? listeners : [UNWATCHED[name]]) {
      try {
        listener(event);
      } catch (error) {
        console.error(`modyard: a "${name}" listener threw`, error);
      }
    }
  }

  hostError(what: string, cause: unknown): void {
    this.emit("warning", { code: "host-error", message: `${what} failed: ${String(cause)}`, cause });
  }
}
