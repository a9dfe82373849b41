import { hooks, settings } from "modyard/mod";

hooks.on("login", (miner) => {
  miner.name = `Chief ${miner.name}`.slice(0, 32);
  miner.lamp = "white";
  console.log(`promotes ${miner.name}, with ${settings.get("health")} health and a drill`);
});

hooks.on("minerSpawn", (miner) => {
  miner.health = settings.get("health");
});

hooks.on("giveItem", (gift) => {
  if (gift.item === "pickaxe") gift.item = "drill";
});

// A high priority, so that other mods judge the bug that really comes.
hooks.on(
  "bugSpawn",
  (bug) => (bug.kind === "mite" && Math.random() < 0.5 ? { ...bug, kind: "crawler" } : bug),
  { priority: 10 },
);
