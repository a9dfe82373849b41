import { addHud } from "modyard";
import { hudOf } from "modyard/client";
import { startGame } from "../../kernel/net/game.js";

/** A game with a HUD, in which Ann and Bob stand at the origin. */
export async function startHud(limits = {}) {
  const game = await startGame(limits);
  const hud = addHud(game.host);
  const ann = hudOf(await game.join("ann", { position: [0, 0] }));
  const bob = hudOf(await game.join("bob", { position: [0, 0] }));
  const calls = [];
  const note =
    (what) =>
    (...args) =>
      void calls.push([what, ...args].join(" "));
  return { ...game, hud, ann, bob, calls, note };
}
