import { inspect } from "./inspect.js";
import type { Api } from "./stubs.js";

const LEVELS = {
  log: "info",
  info: "info",
  dir: "info",
  table: "info",
  dirxml: "info",
  group: "info",
  groupCollapsed: "info",
  debug: "debug",
  trace: "debug",
  warn: "warn",
  error: "error",
};

/** Longer text is cut before it is copied, so that a long line is not an error. */
const MAX_LINE_CHARS = 32_768;

function format(values: unknown[]): string {
  let used = 1;
  let text = values.length > 0 ? inspect(values[0]) : "";
  if (values.length > 1 && typeof values[0] === "string" && text.includes("%")) {
    text = text.replace(/%[sdifoO]/g, (mark) => (used < values.length ? inspect(values[used++]) : mark));
  }
  while (used < values.length) text += ` ${inspect(values[used++])}`;
  return text.length > MAX_LINE_CHARS ? text.slice(0, MAX_LINE_CHARS) : text;
}

/** `time` measures game time, which stands still during a call: the profile tells what code costs. */
export function makeConsole(api: Api): object {
  const methods: Record<string, (...values: unknown[]) => void> = {};
  for (const [name, level] of Object.entries(LEVELS)) {
    methods[name] = (...values) => void api.console!.write!(level, format(values));
  }
  const counts = new Map<unknown, number>();
  const starts = new Map<unknown, number>();
  const timeLog = (label = "default"): void =>
    methods.log!(`${label}: ${Date.now() - (starts.get(label) ?? NaN)} ms of game time`);
  return Object.assign(methods, {
    assert: (holds: unknown, ...values: unknown[]) =>
      void (holds || methods.error!("Assertion failed", ...values)),
    groupEnd: () => undefined,
    clear: () => undefined,
    countReset: (label = "default") => void counts.delete(label),
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      methods.log!(`${label}: ${counts.get(label)}`);
    },
    time: (label = "default") => void starts.set(label, Date.now()),
    timeLog,
    timeEnd: timeLog,
  });
}
