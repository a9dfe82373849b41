import { arena, hooks } from "modyard/mod";
import { fly } from "./flight.as.ts";

hooks.on("waveStart", ({ wave }) => {
  if (wave % 2 === 0) arena.releaseSwarm(5_000);
});

// One call moves them all. The columns go straight to WebAssembly, and are changed in place.
hooks.on("swarmMove", ({ x, y, vx, vy, shipX, shipY, age, seconds }) => {
  fly(x, y, vx, vy, shipX, shipY, age, seconds);
});
