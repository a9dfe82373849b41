/** Unicode normalisation takes quadratic time on some text. */
export const MAX_PATH_CHARS = 512;

/** A path below a mod's top with forward slashes and no dots; undefined if it leaves the mod, or is too long. */
export function normalisePath(path: string): string | undefined {
  if (path.length > MAX_PATH_CHARS || /^([\\/]|[a-z]:)/i.test(path) || path.includes("\0")) return undefined;
  const parts: string[] = [];
  for (const part of path.normalize("NFC").split(/[\\/]/)) {
    if (part === "..") {
      if (parts.pop() === undefined) return undefined;
    } else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/** Finds the first of `paths` that exists. Letter case matters only between files that differ in nothing else. */
export function fileFinder(files: Iterable<string>): (...paths: string[]) => string | undefined {
  const exact = new Set(files);
  const folded = new Map([...exact].sort().map((file) => [file.toLowerCase(), file]));
  return (...paths) =>
    paths.find((path) => exact.has(path)) ??
    paths.map((path) => folded.get(path.toLowerCase())).find(Boolean);
}
