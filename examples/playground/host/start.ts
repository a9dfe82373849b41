/** The playground's host. The same code runs in the page for one player, and on Node for several. */
import {
  addManager,
  addRecordings,
  createHost,
  type Host,
  type ModSource,
  playerHooks,
  type Server,
  type Store,
} from "modyard";
import { setUpMine } from "../../mine/game.js";
import { hooks } from "../../mine/hooks.js";
import { RUNAWAY } from "../protocol.js";
import { addShifts } from "./shifts.js";
import { addWorkshop } from "./workshop.js";
import { addWorldChannel } from "./world-channel.js";

export interface PlaygroundOptions {
  store: Store;
  mods: readonly ModSource[];
  /** Whoever may can edit, install and switch mods. */
  mayManage(player: string): boolean;
  /** Game time stands still while this is false. */
  isWatched(server: Server): boolean;
}

export interface Playground {
  host: Host;
  server: Server;
  close(): Promise<void>;
}

const TICK_MS = 33;
/** After a stall the game runs slow, rather than letting miners leap through rock. */
const LONGEST_TICK_MS = 100;
const MAX_PLAYERS = 16;

export async function startPlayground(options: PlaygroundOptions): Promise<Playground> {
  const { store, mods, mayManage, isWatched } = options;
  const host = await createHost({ hooks, store, seed: 1, limits: { players: MAX_PLAYERS } });
  const mine = await setUpMine(host);
  const manager = addManager(host, { mayManage });
  addRecordings(host, { mayRecord: mayManage });
  const stepShift = addShifts(mine);
  const showWorld = addWorldChannel(mine);
  addWorkshop(mine, manager, { mayManage, bundled: mods.map(({ name }) => name ?? "") });
  mine.input.addAction({ name: "pack", label: "Show or hide the pack", keys: ["KeyI", "PadY"] });
  mine.rules.watch("wave", ({ name }) =>
    mine.hud.notify(`@game:incoming${JSON.stringify({ wave: name ?? "bugs" })}`, { kind: "warning" }),
  );

  host.on(
    playerHooks.joined,
    ({ player }) => void mine.chat.send("@game:welcome", { to: player, name: "@game:foreman" }),
  );

  // The runaway goes last, so that switching it on restarts no other mod.
  const others = mods.map(({ name }) => name ?? "").filter((id) => id !== RUNAWAY && id !== "my-mod");
  await manager.load(mods, {
    grant: "all",
    order: ["my-mod", ...others, RUNAWAY],
    disabled: ["light-work", RUNAWAY],
  });
  mine.addBot("Digger");

  let lastMs = performance.now();
  const timer = setInterval(() => {
    const nowMs = performance.now();
    const deltaMs = Math.min(Math.round(nowMs - lastMs), LONGEST_TICK_MS);
    lastMs = nowMs;
    if (!isWatched(mine.server)) return;
    host.tick(deltaMs);
    mine.afterTick(deltaMs);
    stepShift();
    showWorld();
    mine.server.flush();
  }, TICK_MS);

  return {
    host,
    server: mine.server,
    close() {
      clearInterval(timer);
      return host.close();
    },
  };
}
