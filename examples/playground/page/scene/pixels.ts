import { HEIGHT, WIDTH } from "../../../mine/cave.js";

/** The side of a tile, in the art's pixels. */
export const TILE = 16;

export type Pen = CanvasRenderingContext2D;

/** A canvas off the screen, as large as the cave by default. */
export function sheet(width = WIDTH * TILE, height = HEIGHT * TILE): Pen {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d")!;
}

export function fill(pen: Pen, color: string, x: number, y: number, width = 1, height = 1): void {
  pen.fillStyle = color;
  pen.fillRect(Math.round(x), Math.round(y), Math.round(width), Math.round(height));
}

/** A picture from rows of letters. One that is not in the palette is clear. */
export function sprite(rows: string, palette: Record<string, string>): HTMLCanvasElement {
  const lines = rows.trim().split(/\s+/);
  const pen = sheet(Math.max(...lines.map(({ length }) => length)), lines.length);
  lines.forEach((line, y) =>
    [...line].forEach((letter, x) => palette[letter] && fill(pen, palette[letter], x, y)),
  );
  return pen.canvas;
}

/** Draws a sprite with the middle of its lower edge at a pixel. */
export function stand(pen: Pen, image: HTMLCanvasElement, x: number, y: number, facing = 1): void {
  pen.setTransform(facing, 0, 0, 1, Math.round(x), Math.round(y));
  pen.drawImage(image, -(image.width >> 1), -image.height);
  pen.resetTransform();
}

/** From 0 up to 1, and always the same for the same numbers. */
export function noise(a: number, b: number): number {
  const wave = Math.sin(a * 127.1 + b * 311.7) * 43_758.5453;
  return wave - Math.floor(wave);
}
