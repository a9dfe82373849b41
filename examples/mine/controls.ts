import type { Input } from "modyard";
import type { Intent } from "./world.js";

/** Declares the game's keys, and gives the function that reads a player's. */
export function addControls(input: Input): (player: string) => Intent {
  input.addAxis({
    name: "across",
    inputs: [
      { label: "Left", keys: ["KeyA", "ArrowLeft"], scale: -1 },
      { label: "Right", keys: ["KeyD", "ArrowRight"] },
      { label: "Walk across", keys: ["PadLeftX"] },
    ],
  });
  input.addAxis({
    name: "down",
    inputs: [
      { label: "Up", keys: ["KeyW", "ArrowUp"], scale: -1 },
      { label: "Down", keys: ["KeyS", "ArrowDown"] },
      { label: "Walk up and down", keys: ["PadLeftY"] },
    ],
  });
  input.addAction({ name: "swing", label: "Swing at bugs", keys: ["Space", "PadA"] });
  return (player) => ({
    x: input.value(player, "across"),
    y: input.value(player, "down"),
    swing: input.isDown(player, "swing"),
  });
}
