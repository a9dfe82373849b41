import type Phaser from "phaser";
import { attachInput, type Client, inputOf } from "../../client.js";
import type { Host } from "../../create-host.js";
import { guardKeys } from "./keys.js";
import type { Media } from "./media.js";
import type { Overlay } from "./overlay.js";
import { toScreen } from "./projection.js";
import { fillSounds } from "./sounds.js";
import { fillTextures } from "./textures.js";

interface Parts {
  host: Host;
  client: Client;
  media: Media;
  overlay: Overlay;
  scenes: readonly string[] | undefined;
}

/** Listens only to the game, never to a scene, so a scene that restarts has nothing to leave behind. */
function join(game: Phaser.Game, { host, client, media, overlay, scenes }: Parts, signal: AbortSignal): void {
  const played = (): Phaser.Scene[] =>
    game.scene.getScenes(false).filter(({ sys }) => !scenes || scenes.includes(sys.settings.key));
  const running = (): Phaser.Scene[] => played().filter(({ sys }) => sys.isActive());

  fillTextures(game, media);
  fillSounds(game, media);
  game.events.on("step", (_time: number, deltaMs: number) => {
    const [scene] = running();
    if (scene && !scene.time?.paused) host.tick(deltaMs * (scene.time?.timeScale ?? 1));
  });

  overlay.cover(game.canvas, signal);
  overlay.ui.project = ([x, y]) => {
    const camera = played().find(({ sys }) => sys.isActive() || sys.isPaused())?.cameras.main;
    const point = camera && toScreen(camera, x, y);
    return point && overlay.fromCanvas(game.canvas, point);
  };
  overlay.whileManaging = () => {
    const paused = running();
    for (const { sys } of paused) sys.pause();
    return () => paused.forEach(({ sys }) => sys.isPaused() && sys.resume());
  };
  // In this order: the game's keys go before those of mods.
  guardKeys(game, signal);
  signal.addEventListener("abort", attachInput(inputOf(client), game.canvas));
}

let made = 0;

/** A global plugin, as Phaser's plugin manager calls one. Its keys are shared by all games in a page. */
export function pluginFor(parts: Parts): Phaser.Types.Core.PluginObjectItem {
  class ModyardPlugin {
    private readonly destroyed = new AbortController();

    constructor({ game }: Phaser.Plugins.PluginManager) {
      // By then the renderer can take textures, and no scene has started.
      game.events.once("systemready", () => join(game, parts, this.destroyed.signal));
    }
    init(): void {}
    start(): void {}
    stop(): void {}
    destroy(): void {
      this.destroyed.abort();
      parts.media.close();
      parts.client.close();
      parts.host.close().catch(console.error);
    }
  }
  return { key: `modyard-${++made}`, plugin: ModyardPlugin, start: true };
}
