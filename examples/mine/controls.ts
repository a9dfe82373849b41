import type { Input } from "modyard";
import { isThreatened, towards } from "./bots.js";
import { distance } from "./cave.js";
import type { Intent, Miner, World } from "./world.js";

const ARRIVED = 0.3;
/** A miner whose keys have been left alone for this long fights back unasked. */
const UNATTENDED_MS = 4000;

export function addControls(input: Input): void {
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
}

/** What a player's keys ask for; without any, the miner makes for where the player pointed. */
export function playerIntent(world: World, input: Input, miner: Miner): Intent {
  const { timeMs } = world.host;
  const [x, y] = [input.value(miner.id, "across"), input.value(miner.id, "down")];
  const swing = input.isDown(miner.id, "swing") || input.samples(miner.id, "swing") > 0;
  if (x || y || swing) miner.steeredAtMs = timeMs;
  if (x || y || (miner.goal && distance(miner, miner.goal) < ARRIVED)) miner.goal = undefined;
  const isUnattended = timeMs - (miner.steeredAtMs ?? 0) > UNATTENDED_MS;
  return {
    ...(miner.goal ? towards(miner, miner.goal) : { x, y }),
    swing: swing || (isUnattended && isThreatened(world, miner)),
  };
}
