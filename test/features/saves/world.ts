import { addInput, addInventory, addServer } from "modyard";
import { mod, testHost } from "../../support/mods.js";

/** Keeps its count in a variable until it is told of a save, and a chest of its own. */
export const diary = (version = "1.0.0") =>
  mod(
    "diary",
    `import { hooks, inventory, storage } from "modyard/mod";
    let days = storage.get("days") ?? 0;
    inventory.defineItem({ name: "page", stack: 100 });
    inventory.create("box", { slots: 4 });
    console.log("day", days, "with", inventory.count("box", "page"));
    hooks.on("tick", () => void (days++, inventory.add("box", "page")));
    hooks.on("save", () => storage.set("days", days));
    hooks.on("unload", () => storage.set("days", days));`,
    {
      version,
      permissions: ["storage", "inventory"],
      settings: {
        pace: { type: "integer", default: 1 },
        volume: { type: "integer", default: 1, scope: "player" },
      },
    },
  );

export async function startWorld(options = {}, mods = [diary()]) {
  const game = await testHost(options);
  const { host } = game;
  const [server, inventory, input] = [addServer(host), addInventory(host), addInput(host)];
  inventory.defineItem({ name: "gold", stack: 1000 });
  inventory.defineItem({ name: "sword" });
  await game.load(...mods);
  await inventory.create("chest", { slots: 8 });
  return { ...game, server, inventory, input };
}

/** Three days, 10 gold and a setting, and a parcel on its way to an inventory that is not loaded. */
export async function playedWorld(options = {}) {
  const world = await startWorld(options);
  const { host, inventory } = world;
  inventory.add("chest", "gold", 15);
  await inventory.load("bob", { slots: 2 });
  await inventory.unload("bob");
  await inventory.send("chest", "bob", "gold", 5);
  host.settings.set("diary", "pace", 7);
  for (let day = 0; day < 3; day++) host.tick(50);
  return world;
}

export async function stateOf({ host, inventory, logs }) {
  await inventory.load("bob");
  const [chest, bob] = ["chest", "bob"].map((id) => inventory.count(id, "gold"));
  return { chest, bob, pace: host.settings.get("diary", "pace"), started: logs.at(-1) };
}

export const PLAYED = { chest: 10, bob: 5, pace: 7, started: "day 3 with 3" };
