/** `modyard/phaser`: mods for a game in Phaser 4 or 3. Only Phaser's types are imported, so either will do. */
export { createMods, type Mods, type ModsOptions } from "./create-mods.js";
