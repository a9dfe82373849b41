import { crew, hooks, hud, input } from "modyard/mod";

const REST_MS = 15_000;
const readyAt = new Map();

input.addAction({
  name: "patch",
  label: "Patch yourself up",
  keys: ["KeyH"],
  onPress({ player }) {
    if (Date.now() < (readyAt.get(player) ?? 0))
      return void hud.notify("The kit is not ready.", { to: player });
    hud.startAction(player, {
      label: "Patching up",
      durationMs: 1500,
      maxDistance: 1,
      onDone: () => void (crew.heal(player, 50) && readyAt.set(player, Date.now() + REST_MS)),
    });
  },
});

hooks.on("damage", (bite) => {
  const miner = crew.list().find(({ id }) => id === bite.miner);
  if (miner && miner.health < miner.maxHealth / 2) bite.amount /= 2;
});
