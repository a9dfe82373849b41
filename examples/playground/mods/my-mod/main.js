import { hooks, hud } from "modyard/mod";

// Change anything. The mod reloads as you type.
hud.setPrompt({ label: "Hello from my mod!", position: [15, 12.5] });

hooks.on("dig", (vein) => {
  vein.count += 1; // Try: vein.ore = "crystal";
});
hooks.on("bugSpawn", (bug) => {
  console.log(`sees a ${bug.kind}`); // Try: bug.kind = "brute";
});
