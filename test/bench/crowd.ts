import type { Context } from "./row.js";

/** One prompt to 25 square units: a player sees about three. */
const AREA_PER_PROMPT = 25;
/** A run of 6 units a second, at 60 ticks a second. */
const STEP = 0.1;

export const TICK_MS = 1000 / 60;

/** Scatters prompts evenly over a square that grows with their number. */
export function scatterPrompts(hud, count: number, random: Context["random"]) {
  const side = Math.sqrt(count * AREA_PER_PROMPT);
  const options = [{ label: "Open" }, { label: "Search", key: "F", holdMs: 1_000 }];
  const positions = Array.from({ length: count }, () => [random() * side, random() * side]);
  positions.forEach((position, index) => hud.setPrompt({ id: `chest${index}`, position, options }));
  return { side, positions };
}

/** Players who each run straight on, and come back in at the opposite edge. */
export function runners(count: number, side: number, random: Context["random"]) {
  return Array.from({ length: count }, (_, index) => {
    const heading = random() * 2 * Math.PI;
    const step = [Math.cos(heading) * STEP, Math.sin(heading) * STEP];
    const runner = {
      id: `player${index}`,
      position: [random() * side, random() * side],
      run() {
        const [x, y] = runner.position;
        return (runner.position = [(x + step[0] + side) % side, (y + step[1] + side) % side]);
      },
    };
    return runner;
  });
}
