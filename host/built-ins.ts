import { addChat } from "./chat/public.js";
import { addHud } from "./hud/public.js";
import type { Host } from "./mods/index.js";

/** Adds every built-in feature with its defaults, as the command and the test kit offer them. */
export function addBuiltIns(host: Host): void {
  addChat(host);
  addHud(host);
}
