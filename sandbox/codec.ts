/**
 * How values cross the sandbox, on both sides: as JSON, with marked strings for what JSON lacks. The built-ins are
 * captured here, before any mod has run.
 */
const { parse, stringify } = JSON;
const { isArray, from: arrayFrom } = Array;
const { isView } = ArrayBuffer;
const { keys } = Object;
const { apply } = Reflect;
const { toString } = Object.prototype;
const { includes, slice } = String.prototype;

/** A private-use character. A string that happens to start with it gets a second one. */
const MARK = "\uE000";
const SPECIALS: Record<string, unknown> = {
  __proto__: null,
  u: undefined,
  N: NaN,
  I: Infinity,
  i: -Infinity,
  z: -0,
};

function markNumber(value: number): number | string {
  if (value - value === 0) return value === 0 && 1 / value < 0 ? `${MARK}z` : value;
  return MARK + (value > 0 ? "I" : value < 0 ? "i" : "N");
}

/**
 * Makes an encoder, which throws a TypeError. `hold` turns a function into text; without it a function is refused.
 * `attach` gives the text for an object whose bytes travel beside the JSON, if it is one.
 */
export function encoder(
  hold?: (callable: () => unknown) => string,
  attach?: (value: object) => string | undefined,
): (value: unknown) => string {
  function replace(this: unknown, _key: string, value: unknown): unknown {
    const type = typeof value;
    if (type === "number") return markNumber(value as number);
    if (type === "string") return (value as string)[0] === MARK ? MARK + value : value;
    if (type === "boolean" || value === null) return value;
    if (type === "undefined") return isArray(this) ? `${MARK}u` : undefined;
    if (type === "function" && hold) return `${MARK}f${hold(value as () => unknown)}`;
    const attached = attach?.(value as object);
    if (attached) return `${MARK}b${attached}`;
    if (isArray(value)) return value;
    const kind: string = apply(slice, apply(toString, value, []), [8, -1]);
    if (kind === "Object") return value;
    if (isView(value)) return arrayFrom(value as Uint8Array);
    throw new TypeError(`a ${kind} is not plain data`);
  }
  return (value) => (value === undefined ? `"${MARK}u"` : stringify(value, replace));
}

/** Encodes plain data. */
export const encode = encoder();

/** What becomes of the text that `hold` and `attach` gave. */
export interface Revive {
  f?: (text: string) => unknown;
  b?: (text: string) => unknown;
}

function restore(value: unknown, depthLeft: number, revive: Revive | undefined): unknown {
  if (typeof value === "string") {
    if (value[0] !== MARK) return value;
    if (value[1] === MARK) return apply(slice, value, [1]);
    if (value[1] !== "f" && value[1] !== "b") return SPECIALS[value[1] ?? ""];
    const make = revive?.[value[1]];
    if (!make) throw new TypeError(`${value[1] === "f" ? "a Function" : "a typed array"} is not plain data`);
    return make(apply(slice, value, [2]));
  }
  if (typeof value !== "object" || value === null) return value;
  if (depthLeft <= 0) throw new TypeError("it is nested too deeply");
  // JSON.parse made "__proto__" an own property, so assigning to it sets that property.
  const container = value as Record<string | number, unknown>;
  const names = isArray(value) ? undefined : keys(value);
  const count = (names ?? (value as unknown[])).length;
  for (let i = 0; i < count; i++) {
    const key = names ? names[i]! : i;
    container[key] = restore(container[key], depthLeft - 1, revive);
  }
  return value;
}

/** Decodes text that may be hostile. Throws a SyntaxError or a TypeError. */
export function decode(text: string, maxDepth: number, revive?: Revive): unknown {
  return restore(parse(text), maxDepth, revive);
}

/** Decodes text that `encode` made. */
export function decodeTrusted(text: string, revive?: Revive): unknown {
  return apply(includes, text, [MARK]) ? decode(text, Infinity, revive) : parse(text);
}
