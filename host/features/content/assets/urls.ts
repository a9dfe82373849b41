import { type Asset, assetKey } from "./names.js";

/** The `blob:` URLs that have been given out for assets. */
export class Urls {
  private readonly byKey = new Map<string, string>();

  of(name: string, asset: Asset | undefined): string | undefined {
    if (!asset) return undefined;
    const key = assetKey(name);
    if (!this.byKey.has(key)) {
      this.byKey.set(key, URL.createObjectURL(new Blob([asset.bytes as BlobPart], { type: asset.type })));
    }
    return this.byKey.get(key);
  }

  release(names: Iterable<string> = this.byKey.keys()): void {
    for (const name of names) {
      const url = this.byKey.get(assetKey(name));
      if (url) URL.revokeObjectURL(url);
      this.byKey.delete(assetKey(name));
    }
  }
}
