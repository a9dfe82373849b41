import { addChat, type Chat } from "./features/chat/public.js";
import { addContent, type Content } from "./features/content/public.js";
import type { Grids } from "./kernel/wasm-core/public.js";
import { addGrid } from "./features/grid/public.js";
import { addHud, type Hud } from "./features/hud/public.js";
import { addInput, type Input } from "./features/input/public.js";
import { addInventory, type Inventories } from "./features/inventory/public.js";
import { addJobs } from "./features/jobs/public.js";
import type { BaseHost } from "./kernel/mods/index.js";
import { addServer, type Server } from "./kernel/net/public.js";
import { addOverrides, type Overrides } from "./features/overrides/public.js";
import { addPanels, type Panels } from "./features/panels/public.js";
import { addRules, deepRockGalactic, type Rules } from "./features/rules/public.js";

/** The game's side of every built-in feature. */
export interface BuiltIns {
  server: Server;
  rules: Rules<typeof deepRockGalactic>;
  grid: Grids;
  inventory: Inventories;
  input: Input;
  chat: Chat;
  hud: Hud;
  panels: Panels;
  content: Content;
  overrides: Overrides;
}

/** Adds every built-in feature with its defaults, as the command and the test kit offer them. */
export function addBuiltIns(host: BaseHost): BuiltIns {
  addJobs(host);
  return {
    server: addServer(host),
    rules: addRules(host, deepRockGalactic),
    grid: addGrid(host),
    inventory: addInventory(host, { ground: {} }),
    input: addInput(host),
    chat: addChat(host),
    hud: addHud(host),
    panels: addPanels(host),
    content: addContent(host),
    overrides: addOverrides(host),
  };
}
