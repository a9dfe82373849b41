import type { Point, Tile } from "../../../mine/cave.js";
import { fill, type Pen, sheet, TILE } from "./pixels.js";
import { hasMushrooms, middleOf } from "./terrain.js";

const AMBIENT = "#62668f";
const LAMPS: Record<string, string> = { amber: "#ffc880", white: "#ffe6c0", green: "#a0ffb0" };
const GLOWS: Partial<Record<Tile, [color: string, radius: number]>> = {
  crystal: ["#70d8ff", 2.2],
  gold: ["#c09030", 1.2],
};

export const LANTERNS: Point[] = [
  { x: 12.2, y: 7.9 },
  { x: 17.7, y: 7.5 },
];

function glow(pen: Pen, { x, y }: Point, color: string, tiles: number): void {
  const [left, top, radius] = [Math.round(x * TILE), Math.round(y * TILE), tiles * TILE];
  const light = pen.createRadialGradient(left, top, 0, left, top, radius);
  light.addColorStop(0, color);
  light.addColorStop(0.45, `${color}80`);
  light.addColorStop(1, `${color}00`);
  pen.fillStyle = light;
  pen.fillRect(left - radius, top - radius, 2 * radius, 2 * radius);
}

/** The cave's light is a picture that the scene is multiplied by. */
export class Lighting {
  private readonly fixed = sheet();
  private readonly now = sheet();

  survey(tiles: readonly Tile[]): void {
    const pen = this.fixed;
    pen.globalCompositeOperation = "source-over";
    fill(pen, AMBIENT, 0, 0, pen.canvas.width, pen.canvas.height);
    pen.globalCompositeOperation = "screen";
    tiles.forEach((tile, index) => {
      if (GLOWS[tile]) glow(pen, middleOf(index), ...GLOWS[tile]);
      if (tile === "floor" && hasMushrooms(index)) glow(pen, middleOf(index), "#40c890", 1.3);
    });
    for (const { x, y } of LANTERNS) glow(pen, { x, y: y - 0.4 }, "#ffb868", 4);
  }

  shade(scene: Pen, miners: readonly (Point & { lamp: string })[], bugs: readonly Point[]): void {
    const pen = this.now;
    pen.globalCompositeOperation = "source-over";
    pen.drawImage(this.fixed.canvas, 0, 0);
    pen.globalCompositeOperation = "screen";
    for (const miner of miners) glow(pen, miner, LAMPS[miner.lamp] ?? LAMPS.amber!, 5);
    for (const bug of bugs) glow(pen, bug, "#ffc8b8", 1.3);
    scene.globalCompositeOperation = "multiply";
    scene.drawImage(pen.canvas, 0, 0);
    scene.globalCompositeOperation = "source-over";
  }
}
