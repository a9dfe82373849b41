import { CAMP } from "./cave.js";
import { MOTHS, moths } from "./hooks.js";
import type { World } from "./world.js";

/** One column for each property, as an entity component system keeps them. */
export interface Moths {
  x: Float32Array;
  y: Float32Array;
  glow: Uint8Array;
}

export const newMoths = (): Moths => ({
  x: new Float32Array(MOTHS).fill(CAMP.x),
  y: new Float32Array(MOTHS).fill(CAMP.y),
  glow: new Uint8Array(MOTHS),
});

/** The game has no flight of its own for them: a moth shows only while a mod steers it. One call moves them all. */
export function stepMoths({ host, miners }: World, columns: Moths, seconds: number): void {
  const [lamp = CAMP] = [...miners.values()].sort((a, b) => +a.bot - +b.bot);
  columns.glow.fill(0);
  host.fire(moths, { ...columns, lampX: lamp.x, lampY: lamp.y, seconds });
}
