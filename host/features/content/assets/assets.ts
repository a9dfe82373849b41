import * as z from "zod";
import { fail } from "../../../errors.js";
import type { BaseHost, RunningMod } from "../../../kernel/mods/index.js";
import { type PatchedTable, patchesOf } from "../../../kernel/patches/index.js";
import { didYouMean, quote } from "../../../kernel/text/index.js";
import { hashOf } from "../hash.js";
import { filesIn, type ModFiles } from "../mod-files.js";
import { inspect } from "./inspect.js";
import { type Asset, assetKey, ASSETS, GAME, kindOf, tidyName } from "./names.js";
import { Urls } from "./urls.js";

export interface AssetOptions {
  /** The game's own assets by path, for its rows to name and for players to get. Text is taken as UTF-8. */
  assets?: Readonly<Record<string, Uint8Array | string>>;
  /**
   * Which of the game's assets a mod may replace: all of `assets`, or these paths. One that ends in "/" is a folder.
   * A path need not be in `assets`, for a game that loads its own files. None by default.
   */
  replaceable?: boolean | readonly string[];
}

const REPLACEMENT = /^@game\//i;
const ENDINGS = { image: /\.(png|jpe?g|gif|webp|svg)$/i, sound: /\.(mp3|ogg|opus|wav|flac|m4a|aac)$/i };
const kindByName = (name: string): string | undefined =>
  Object.entries(ENDINGS).find(([, ending]) => ending.test(name))?.[0];

/** A row has one field, "TYPE HASH", so that two files for one name are one conflict. */
const rowSchema = z.object({ file: z.string() });

/** The game's and the running mods' assets. */
export class Assets {
  readonly table: PatchedTable<z.output<typeof rowSchema>>;
  readonly urls = new Urls();
  /** By owner, and then by `assetKey`. */
  private readonly owned = new Map<string | undefined, Map<string, Asset>>();

  constructor(
    private readonly host: BaseHost,
    private readonly options: AssetOptions,
    changed: (names: string[]) => void,
  ) {
    this.table = patchesOf(host).open(
      {
        name: ASSETS,
        schema: rowSchema,
        fold: assetKey,
        answers: ({ kind }, { file }) => kind === undefined || kind === "file" || kindOf(file) === kind,
        absent: (name) => `There is no asset ${quote(name)}.`,
      },
      (names) => {
        this.urls.release(names);
        changed(names);
      },
    );
    const own = new Map<string, Asset>();
    this.owned.set(undefined, own);
    for (const [path, content] of Object.entries(options.assets ?? {})) {
      const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
      const verdict = inspect(bytes);
      if (typeof verdict === "string") fail("bad-option", `The asset ${quote(path)}: ${verdict}`);
      const name = tidyName(`${GAME}:${path}`);
      own.set(assetKey(name), Object.freeze({ bytes, type: verdict.type }));
      this.table.setOriginal(name, { file: verdict.type });
    }
    patchesOf(host).settle();
    this.table.takeChanges();
  }

  get(name: string): Asset | undefined {
    if (!this.table.get(name)) return undefined;
    return this.owned.get(this.table.find(name)!.merged.steps.at(-1)?.mod)?.get(assetKey(name));
  }

  /** In a mod's patch, a path without a colon is the mod's own asset, unless only the game has it. */
  resolve(mod: RunningMod, written: string): string {
    const [, owner, path] = /^(?:([\w.-]+):)?(.*)$/s.exec(written.trim())!;
    if (owner) return this.table.find(written)?.original.id || tidyName(written);
    const names = [path!, path!.replace(/^(\.[\\/])?assets[\\/]/i, "")].map((one) =>
      tidyName(`${mod.id}:${one}`),
    );
    const own = names.find((name) => this.owned.get(mod.id)?.has(assetKey(name)));
    return own ?? (this.table.find(path!)?.original.id || names[1]!);
  }

  async read(files: ModFiles): Promise<void> {
    const { mod } = files;
    const own = new Map<string, Asset>();
    const spent = { pixels: 0 };
    this.owned.set(mod.id, own);
    mod.own(() => void this.owned.delete(mod.id));
    const rows: Promise<[file: string, name: string, row: object]>[] = [];
    for (const [file, inner] of filesIn(mod, "assets")) {
      if (!(await files.pause())) return;
      const replaces = REPLACEMENT.test(inner);
      const name = replaces
        ? tidyName(inner.replace(REPLACEMENT, `${GAME}:`))
        : tidyName(`${mod.id}:${inner}`);
      const asset = own.has(assetKey(name))
        ? "Another asset has this name, but for letter case."
        : this.admit(mod, file, name, replaces, spent);
      if (typeof asset === "string") {
        files.error(() => ({ code: "bad-asset", message: asset, file }));
        continue;
      }
      const claimed = kindByName(file);
      if (claimed && claimed !== kindOf(asset.type)) {
        const message = `The file is named as ${claimed === "image" ? "an image" : "a sound"}, but holds ${asset.type}.`;
        files.warn(() => ({ code: "bad-asset", message, file }));
      }
      own.set(assetKey(name), asset);
      rows.push(hashOf(asset.bytes).then((hash) => [file, name, { file: `${asset.type} ${hash}` }]));
    }
    for (const [file, id, patch] of await Promise.all(rows)) {
      if (mod.alive)
        patchesOf(this.host)
          .hold(mod, this.table, { id, patch, locate: () => ({ file }) })
          ?.switch(true);
    }
  }

  /** Gives why the file is refused, if it is. */
  private admit(
    mod: RunningMod,
    file: string,
    name: string,
    replaces: boolean,
    spent: { pixels: number },
  ): Asset | string {
    const { assetBytes, assetPixels, pixelsPerMod } = this.host.limits;
    const bytes = mod.files.get(file)!;
    if (!replaces && mod.id.toLowerCase() === GAME)
      return `A mod called "${GAME}" can have no assets of its own.`;
    if (bytes.length > assetBytes)
      return `It has ${bytes.length} bytes, and the limit (assetBytes) is ${assetBytes}.`;
    const verdict = inspect(bytes);
    if (typeof verdict === "string") return verdict;
    const { type, pixels } = verdict;
    if (pixels > assetPixels)
      return `It has ${pixels} pixels, and the limit (assetPixels) is ${assetPixels}.`;
    if (spent.pixels + pixels > pixelsPerMod)
      return `The mod has more than ${pixelsPerMod} pixels (pixelsPerMod).`;
    spent.pixels += pixels;
    return (replaces && this.whyIrreplaceable(name, type)) || Object.freeze({ bytes, type, mod: mod.id });
  }

  private whyIrreplaceable(name: string, type: string): string | undefined {
    const { replaceable = false, assets = {} } = this.options;
    const paths = replaceable === true ? Object.keys(assets) : replaceable || [];
    const key = assetKey(name);
    if (
      !paths.some((path) =>
        path.endsWith("/") ? key.startsWith(`${assetKey(path)}/`) : key === assetKey(path),
      )
    ) {
      const path = name.slice(GAME.length + 1);
      return `The game does not let mods replace ${quote(path)}.${didYouMean(path, paths)}`;
    }
    const original = this.owned.get(undefined)!.get(key);
    const kind = original ? kindOf(original.type) : kindByName(name);
    return !kind || kind === kindOf(type)
      ? undefined
      : `It holds ${type}, and would replace the game's ${kind}.`;
  }
}
