import { createMods } from "modyard/phaser";
import Phaser from "phaser";
import encoded from "virtual:mods";
import definitions from "./game/definitions.js";
import { ArenaScene } from "./view/scene.js";
import { Screens } from "./view/screens.js";

const bytesOf = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
const bundled = encoded.map(({ name, files }) => ({
  name,
  files: Object.fromEntries(files.map(([path, base64]) => [path, bytesOf(base64)])),
}));

const mods = await createMods({
  ...definitions,
  name: "neon-arena",
  seed: Date.now() % 2 ** 32,
  bundled,
  dev: import.meta.env.DEV,
});

const game = new Phaser.Game({
  parent: "game",
  width: 1280,
  height: 720,
  backgroundColor: "#05060f",
  scale: { mode: Phaser.Scale.FIT, autoCenter: Phaser.Scale.CENTER_BOTH },
  scene: new ArenaScene(mods, new Screens(mods)),
  plugins: { global: [mods.plugin] },
});

// To look around from the browser's console.
Object.assign(window, { game, mods });
