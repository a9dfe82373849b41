const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

const { getPrototypeOf } = Object;
const PLAIN = Object.prototype;

/** Undefined for an instance of any other class. */
function cloneBuiltIn(value: object, copies: Map<object, unknown>): unknown {
  const keep = <Copy>(copy: Copy): Copy => (copies.set(value, copy), copy);
  if (value instanceof Date) return keep(new Date(value));
  if (value instanceof RegExp) return keep(new RegExp(value));
  if (value instanceof Error) {
    const Type = ERRORS.find(({ name }) => name === value.name) ?? Error;
    const error = Object.assign(keep(new Type(value.message)), { stack: value.stack });
    return "cause" in value
      ? Object.defineProperty(error, "cause", { value: clone(value.cause, copies) })
      : error;
  }
  if (value instanceof Number || value instanceof String || value instanceof Boolean)
    return keep(Object(value.valueOf()));
  if (value instanceof DataView)
    return keep(new DataView(clone(value.buffer, copies) as ArrayBuffer, value.byteOffset, value.byteLength));
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return keep((value as Uint8Array).slice());
  if (value instanceof Map) {
    const map = keep(new Map());
    for (const [key, item] of value) map.set(clone(key, copies), clone(item, copies));
    return map;
  }
  if (value instanceof Set) {
    const set = keep(new Set());
    for (const item of value) set.add(clone(item, copies));
    return set;
  }
  return undefined;
}

function clone(value: unknown, copies: Map<object, unknown>): unknown {
  if (typeof value === "function" || typeof value === "symbol")
    throw new TypeError(`A ${typeof value} cannot be cloned.`);
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const isList = Array.isArray(value);
  // Asking for each class takes fuel, and most values are of none.
  const builtIn = isList || getPrototypeOf(value) === PLAIN ? undefined : cloneBuiltIn(value, copies);
  if (builtIn) return builtIn;
  // Spreading makes every key an own property first, `__proto__` too.
  const copy = (isList ? value.slice() : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = clone(copy[key], copies);
  return copy;
}

export function structuredClone(value: unknown): unknown {
  return clone(value, new Map());
}
