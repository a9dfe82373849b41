import { HEIGHT, WIDTH } from "../../../mine/cave.js";
import { type Pen, TILE } from "./pixels.js";

const GLOWS = ["", "#b6f06b", "#ffb347"];

/** `packed` is as `WorldShape` describes it. */
export function drawMoths(pen: Pen, packed: readonly string[]): void {
  packed.forEach((places, glow) => {
    const bytes = atob(places);
    pen.fillStyle = GLOWS[glow]!;
    for (let at = 0; at < bytes.length; at += 2) {
      const x = (bytes.charCodeAt(at) / 255) * WIDTH * TILE;
      const y = (bytes.charCodeAt(at + 1) / 255) * HEIGHT * TILE;
      pen.fillRect(Math.round(x), Math.round(y), glow, glow);
    }
  });
}
