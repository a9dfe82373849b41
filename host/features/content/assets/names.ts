/** The table in which assets are rows, so that references to them and conflicts over them are as for any other. */
export const ASSETS = "(assets)";

/** In front of the colon in the names of the game's own assets and messages. */
export const GAME = "game";

export type AssetKind = "image" | "sound" | "font" | "model" | "file";

/** A picture, sound, font, model or plain file. */
export interface Asset {
  /** Do not change them. */
  readonly bytes: Uint8Array;
  /** The media type that the bytes have, such as "image/png", whatever the file is called. */
  readonly type: string;
  /** The mod that the bytes come from; absent for the game's own. */
  readonly mod?: string;
}

const KINDS: Record<string, AssetKind> = { image: "image", audio: "sound", font: "font", model: "model" };

export const kindOf = (type: string): AssetKind => KINDS[type.split("/")[0]!] ?? "file";

/** `mod:path` with forward slashes and no dots. A name without a mod is the game's. */
export function tidyName(name: string): string {
  const [, owner = GAME, path] = /^(?:([\w.-]+):)?(.*)$/s.exec(name.slice(0, 1_024).trim())!;
  const parts: string[] = [];
  for (const part of path!.normalize().split(/[\\/]/)) {
    if (part === ".." && parts.length > 0) parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return `${owner}:${parts.join("/")}`;
}

/** The same for all the ways to write one asset's name. */
export const assetKey = (name: string): string => tidyName(name).toLowerCase();
