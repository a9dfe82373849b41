import type { ContentClient } from "modyard/client";
import { sheet } from "./pixels.js";

const MAX_SIDE = 32;
const QUIET_MS = 600;

/** The pictures and sounds that rows name, as they arrive from the host and for as long as it has them. */
export class ModArt {
  /** By URL, which is another when the asset is. Undefined while it is being decoded. */
  private readonly pictures = new Map<string, HTMLCanvasElement | undefined>();
  private playedAtMs = -Infinity;

  constructor(private readonly content: ContentClient) {
    content.subscribe(({ assets }) => assets.length > 0 && this.pictures.clear());
  }

  picture(name: string | undefined): HTMLCanvasElement | undefined {
    const url = name && this.content.url(name);
    if (!url || this.pictures.has(url)) return url ? this.pictures.get(url) : undefined;
    this.pictures.set(url, undefined);
    const image = Object.assign(new Image(), { src: url });
    image.onload = () => {
      const scale = Math.min(1, MAX_SIDE / Math.max(image.width, image.height));
      const pen = sheet(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
      pen.drawImage(image, 0, 0, pen.canvas.width, pen.canvas.height);
      this.pictures.set(url, pen.canvas);
    };
    return undefined;
  }

  /** A swarm makes one sound. Browsers allow none until the player has touched the page. */
  play(name: string | undefined): void {
    const url = name && this.content.url(name);
    if (!url || performance.now() - this.playedAtMs < QUIET_MS) return;
    this.playedAtMs = performance.now();
    Object.assign(new Audio(url), { volume: 0.25 })
      .play()
      .catch(() => undefined);
  }
}
