import { addChat, type Chat } from "./chat/public.js";
import type { Grids } from "./core/public.js";
import { addGrid } from "./grid/public.js";
import { addHud, type Hud } from "./hud/public.js";
import { addInput, type Input } from "./input/public.js";
import { addInventory, type Inventories } from "./inventory/public.js";
import type { BaseHost } from "./mods/index.js";
import { addServer, type Server } from "./net/public.js";
import { addRules, deepRockGalactic, type Rules } from "./rules/public.js";

/** The game's side of every built-in feature. */
export interface BuiltIns {
  server: Server;
  rules: Rules<typeof deepRockGalactic>;
  grid: Grids;
  inventory: Inventories;
  input: Input;
  chat: Chat;
  hud: Hud;
}

/** Adds every built-in feature with its defaults, as the command and the test kit offer them. */
export function addBuiltIns(host: BaseHost): BuiltIns {
  return {
    server: addServer(host),
    rules: addRules(host, deepRockGalactic),
    grid: addGrid(host),
    inventory: addInventory(host),
    input: addInput(host),
    chat: addChat(host),
    hud: addHud(host),
  };
}
