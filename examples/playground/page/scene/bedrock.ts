import { noise, sheet } from "./pixels.js";

/** About how many pixels a boulder measures. */
const BOULDER = { width: 14, height: 10 };
const SLATE = [88, 90, 114];

/** Which boulder a pixel belongs to: the one with the nearest middle. */
function boulderAt(x: number, y: number): number {
  let [nearest, least] = [0, Infinity];
  for (let i = 0; i < 9; i++) {
    const column = Math.floor(x / BOULDER.width) + (i % 3) - 1;
    const row = Math.floor(y / BOULDER.height) + Math.floor(i / 3) - 1;
    const across = column + noise(column, row) - x / BOULDER.width;
    const down = row + noise(row, column + 50) - y / BOULDER.height;
    const away = across * across + down * down;
    if (away < least) [nearest, least] = [row * 100 + column, away];
  }
  return nearest;
}

/** Packed boulders, lit from above, over the whole cave. */
export function bedrock(): HTMLCanvasElement {
  const pen = sheet();
  const { width, height } = pen.canvas;
  const image = pen.createImageData(width, height);
  const boulders = Array.from({ length: width * height }, (_, i) =>
    boulderAt(i % width, Math.floor(i / width)),
  );
  boulders.forEach((boulder, i) => {
    const isSeam = boulders[i + 1] !== boulder || boulders[i + width] !== boulder;
    const isTop = boulders[i - width] !== boulder;
    const light = isSeam ? 0.76 : 0.93 + noise(boulder, 1) * 0.14 + (isTop ? 0.12 : 0);
    image.data.set([...SLATE.map((part) => part * light), 255], i * 4);
  });
  pen.putImageData(image, 0, 0);
  return pen.canvas;
}
