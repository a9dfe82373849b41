import { normalisePath } from "./paths.js";

export const MAP_COMMENT = "# sourceMappingURL=";

/**
 * The source map that a script names in its last such comment, and the file that the map's paths start from. A map
 * is either in the comment itself, or a file of the mod: nothing is fetched.
 */
export function mapTextOf(
  script: string,
  file: string,
  read: (path: string) => string | undefined,
): { text: string; file: string } | undefined {
  const at = script.lastIndexOf(MAP_COMMENT);
  const url = at < 0 ? undefined : /^[^\s*]+/.exec(script.slice(at + MAP_COMMENT.length))?.[0];
  if (url === undefined) return undefined;
  try {
    if (url.startsWith("data:")) {
      const data = url.slice(url.indexOf(",") + 1);
      if (!url.includes(";base64,")) return { text: decodeURIComponent(data), file };
      const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
      return { text: new TextDecoder().decode(bytes), file };
    }
    const path = normalisePath(`./${file}/../${decodeURIComponent(url)}`);
    const text = path === undefined ? undefined : read(path);
    return text === undefined ? undefined : { text, file: path! };
  } catch {
    return undefined;
  }
}
