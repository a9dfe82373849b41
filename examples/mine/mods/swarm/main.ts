import { hooks } from "modyard/mod";
import { flock } from "./flock.as.ts";

const GREEN = 1;

hooks.on("moths", ({ x, y, glow, lampX, lampY, seconds }) => {
  flock(x, y, lampX, lampY, seconds);
  glow.fill(GREEN, 0, 2000);
});
