import { commands, hooks, hud, mods, settings, storage } from "modyard/mod";

const strikes = (): number => storage.get("strikes") ?? 0;

hooks.on("dig", (vein) => {
  if (Math.random() >= settings.get("chance")) return;
  vein.count *= 3;
  storage.set("strikes", strikes() + 1);
  mods.share("strikes", strikes());
  console.log(`triples a vein: ${vein.count} ${vein.ore}`);
  if (settings.get("announce", vein.miner)) hud.notify("Lucky strike!", { to: vein.miner, kind: "success" });
});

mods.export("strikes", strikes);
commands.define({
  name: "luck",
  help: "Counts the lucky strikes.",
  run: () => `${strikes()} lucky strikes so far.`,
});
