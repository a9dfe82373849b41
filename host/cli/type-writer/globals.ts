import { block, documented } from "./layout.js";

const LOGGERS = [
  "log",
  "info",
  "debug",
  "trace",
  "warn",
  "error",
  "dir",
  "dirxml",
  "table",
  "group",
  "groupCollapsed",
];

const timer = (name: string, about: string): string =>
  documented(
    `function ${name}<Args extends unknown[]>(run: (...args: Args) => unknown, delayMs?: number, ...args: Args): number;`,
    about,
  );

/** What sandbox/guest/globals.ts adds to the language, in forms that merge with the DOM's and Node's types. */
export const GLOBALS = block([
  `interface Console ${block([
    ...LOGGERS.map((name) => `${name}(...values: unknown[]): void;`),
    ...["count", "countReset", "time", "timeLog", "timeEnd"].map((name) => `${name}(label?: string): void;`),
    "groupEnd(): void;",
    "clear(): void;",
    "assert(holds: unknown, ...values: unknown[]): void;",
  ])}`,
  documented("var console: Console;", "Writes to the game's log."),
  timer("setTimeout", "Calls a function at the first tick after a delay in game time."),
  timer("setInterval", "Calls a function again and again in game time, at most once a tick."),
  "function clearTimeout(id: number | undefined): void;",
  "function clearInterval(id: number | undefined): void;",
  "function queueMicrotask(run: () => unknown): void;",
  "function structuredClone<Value>(value: Value): Value;",
]);
