const MAX_DEPTH = 4;
const MAX_ITEMS = 100;

function list(items: unknown[], show: (item: never) => string, open: string, close: string): string {
  const shown = items.slice(0, MAX_ITEMS).map((item) => show(item as never));
  if (items.length > MAX_ITEMS) shown.push(`... ${items.length - MAX_ITEMS} more`);
  return shown.length > 0 ? `${open} ${shown.join(", ")} ${close}` : open + close;
}

/** A value as one line for `console`, much as Node would show it. */
export function inspect(value: unknown, parents: unknown[] = []): string {
  if (typeof value === "string") return parents.length > 0 ? JSON.stringify(value) : value;
  if (typeof value === "function") return `[Function ${value.name || "anonymous"}]`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return value.toJSON();
  if (value instanceof Promise) return "[Promise]";
  if (parents.includes(value)) return "[Circular]";
  if (parents.length > MAX_DEPTH) return "[...]";
  const inner = (item: unknown): string => inspect(item, [...parents, value]);
  if (Array.isArray(value)) return list(value, inner, "[", "]");
  if (value instanceof Set) return list([...value], inner, "Set {", "}");
  if (value instanceof Map)
    return list([...value], (pair: unknown[]) => pair.map(inner).join(" => "), "Map {", "}");
  const property = (key: string): string =>
    `${/^[\w$]+$/.test(key) ? key : inner(key)}: ${inner((value as Record<string, unknown>)[key])}`;
  return list(Object.keys(value), property, "{", "}");
}
