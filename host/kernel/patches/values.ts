export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

const isContainer = (value: unknown): value is Fields => Array.isArray(value) || isFields(value);

/** Copies lists and plain objects at every depth. Anything else, such as a game's function, is shared. */
export function copyOf<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (!isFields(value)) return value;
  const copy: Fields = { ...value };
  for (const key in copy) if (typeof copy[key] === "object") copy[key] = copyOf(copy[key]);
  return copy as Value;
}

export function frozen<Value>(value: Value): Value {
  if (!isContainer(value) || Object.isFrozen(value)) return value;
  for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}

/** How many values there are, counting those inside. A field, or a long text, counts as several. */
export function sizeOf(value: unknown): number {
  if (typeof value === "string") return 1 + (value.length >> 5);
  let size = 1;
  if (Array.isArray(value)) for (const item of value) size += sizeOf(item);
  else if (isFields(value)) for (const key in value) size += 2 + (key.length >> 5) + sizeOf(value[key]);
  return size;
}

/** With `ordered`, the fields of objects must also come in the same order. */
export function same(a: unknown, b: unknown, ordered = false): boolean {
  if (Object.is(a, b)) return true;
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const [keys, others] = [Object.keys(a), Object.keys(b)];
  return (
    keys.length === others.length &&
    keys.every(
      (key, i) => (ordered ? key === others[i] : Object.hasOwn(b, key)) && same(a[key], b[key], ordered),
    )
  );
}

/** Text that is equal for equal data, whatever the order of its fields. */
export function fingerprint(value: unknown): string {
  const sorted = (fields: Fields): Fields =>
    Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value, (_key, inner: unknown) => (isFields(inner) ? sorted(inner) : inner));
}

export function valueAt(root: unknown, path: readonly (string | number)[]): unknown {
  let value = root;
  for (const key of path) value = isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

export function startsWith(path: readonly unknown[], start: readonly unknown[]): boolean {
  return start.every((key, i) => key === path[i]);
}
