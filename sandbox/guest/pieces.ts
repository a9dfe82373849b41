const { defineProperties, getOwnPropertyDescriptors } = Object;
const { isArray } = Array;
const { push } = Array.prototype;
const { apply } = Reflect;

/** Adds to the list, object or string that `path` leads to. A key `__proto__` stays data. */
export function addPiece(root: unknown, path: string[], part: unknown): void {
  const isText = typeof part === "string";
  const steps = path.length - +isText;
  let into = root as Record<string, unknown>;
  for (let i = 0; i < steps; i++) into = into[path[i]!] as typeof into;
  if (isText) into[path[steps]!] += part;
  else if (isArray(part)) apply(push, into, part);
  else defineProperties(into, getOwnPropertyDescriptors(part));
}
