import type Phaser from "phaser";

export interface Point {
  x: number;
  y: number;
}

const SPAN = 1_000;

/**
 * Where a point of the world is on the canvas, or undefined outside the camera's viewport. Phaser 3 and 4 keep
 * their matrices differently, and both offer only the way back, so this inverts that.
 */
export function toScreen(
  camera: Phaser.Cameras.Scene2D.Camera,
  worldX: number,
  worldY: number,
): Point | undefined {
  const origin = camera.getWorldPoint(0, 0);
  const across = camera.getWorldPoint(SPAN, 0).subtract(origin);
  const down = camera.getWorldPoint(0, SPAN).subtract(origin);
  const [dx, dy] = [worldX - origin.x, worldY - origin.y];
  const scale = SPAN / across.cross(down);
  const [x, y] = [(dx * down.y - dy * down.x) * scale, (dy * across.x - dx * across.y) * scale];
  const inside =
    x >= camera.x && x <= camera.x + camera.width && y >= camera.y && y <= camera.y + camera.height;
  return inside ? { x, y } : undefined;
}
