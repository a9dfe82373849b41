import { CAMP, CART_PLACE, distance, type Point, type Tile, WIDTH } from "../../../mine/cave.js";
import type { OreRow } from "../../../mine/tables.js";
import { bedrock } from "./bedrock.js";
import { fill, noise, type Pen, stand, TILE } from "./pixels.js";
import { MUSHROOMS, oreSprite } from "./sprites.js";

/** How much of a rock's tile is its front, where there is floor below it. */
const FACE = 6;
const FLOORS = ["#a47d5a", "#a07957", "#a7805d"];
const STONE = {
  rock: { tint: "#00000000", rim: "#9aa0bf", face: "#3d3a52", seam: "#29263c" },
  wall: { tint: "#0c0c1cb0", rim: "#454b6b", face: "#1c1c2e", seam: "#131220" },
};
const BEDROCK = bedrock();

/** Whether the tile this far from the one being drawn is floor. */
type IsOpen = (across: number, down: number) => boolean;

export function middleOf(index: number): Point {
  return { x: (index % WIDTH) + 0.5, y: Math.floor(index / WIDTH) + 0.5 };
}

export function hasMushrooms(index: number): boolean {
  return noise(index, 99) > 0.93 && distance(middleOf(index), CAMP) > 2.5;
}

function speckle(pen: Pen, index: number, salt: number, color: string, width: number, height: number): void {
  const [x, y] = [noise(index, salt) * (TILE - width), noise(salt, index) * (TILE - height)];
  fill(pen, color, x, y, width, height);
}

function drawFloor(pen: Pen, index: number, isOpen: IsOpen): void {
  fill(pen, FLOORS[Math.floor(noise(index, 0) * FLOORS.length)]!, 0, 0, TILE, TILE);
  for (let i = 1; i < 7; i++) speckle(pen, index, i, i % 3 ? "#8d6a4b" : "#bb9570", 1 + (i % 2), 1);
  if (noise(index, 20) > 0.8) speckle(pen, index, 21, "#8c8796", 3, 2);
  if (!isOpen(0, -1)) for (const depth of [2, 4]) fill(pen, "#1a102040", 0, 0, TILE, depth);
  if (!isOpen(-1, 0)) fill(pen, "#1a102038", 0, 0, 2, TILE);
}

function drawStone(pen: Pen, index: number, kind: keyof typeof STONE, isOpen: IsOpen): void {
  const { tint, rim, face, seam } = STONE[kind];
  const middle = middleOf(index);
  pen.drawImage(BEDROCK, (middle.x - 0.5) * TILE, (middle.y - 0.5) * TILE, TILE, TILE, 0, 0, TILE, TILE);
  fill(pen, tint, 0, 0, TILE, TILE);
  if (isOpen(0, -1)) fill(pen, rim, 0, 0, TILE, 1);
  if (isOpen(-1, 0)) fill(pen, rim, 0, 0, 1, TILE);
  if (isOpen(1, 0)) fill(pen, rim, TILE - 1, 0, 1, TILE);
  if (isOpen(0, 1)) {
    for (let x = 0; x < TILE; x += 4) {
      const edge = TILE - FACE + Math.round(noise(index, x));
      fill(pen, face, x, edge, 4, TILE - edge);
      fill(pen, rim, x, edge - 1, 4, 1);
      fill(pen, seam, x + noise(x, index) * 3, edge + 1, 1, TILE - edge - 1);
    }
    fill(pen, seam, 0, TILE - 1, TILE, 1);
  }
  // Outer corners are rounded off.
  for (const [across, down] of [
    [-1, -1],
    [1, -1],
    [-1, 1],
    [1, 1],
  ] as const) {
    if (!isOpen(across, 0) || !isOpen(0, down)) continue;
    fill(pen, "#8d6a4b", across < 0 ? 0 : TILE - 2, down < 0 ? 0 : TILE - 1, 2, 1);
    fill(pen, "#8d6a4b", across < 0 ? 0 : TILE - 1, down < 0 ? 0 : TILE - 2, 1, 2);
  }
}

function drawRails(pen: Pen): void {
  const [x, y, length] = [(CART_PLACE.x - 1.4) * TILE, CART_PLACE.y * TILE, 3.8 * TILE];
  for (let along = 1; along < length - 3; along += 7) fill(pen, "#573a24", x + along, y - 1, 3, 10);
  for (const rail of [1, 6]) fill(pen, "#a5afc4", x, y + rail, length, 1);
}

/** Draws all that stays the same until a tile is dug. */
export function drawTerrain(pen: Pen, tiles: readonly Tile[], ores: Readonly<Record<string, OreRow>>): void {
  tiles.forEach((tile, index) => {
    const { x, y } = middleOf(index);
    const isOpen: IsOpen = (across, down) => tiles[index + down * WIDTH + across] === "floor";
    pen.setTransform(1, 0, 0, 1, (x - 0.5) * TILE, (y - 0.5) * TILE);
    if (tile === "floor") drawFloor(pen, index, isOpen);
    else drawStone(pen, index, tile === "wall" ? "wall" : "rock", isOpen);
    const facing = noise(index, 7) < 0.5 ? 1 : -1;
    if (ores[tile]) stand(pen, oreSprite(ores[tile]), x * TILE, y * TILE + (isOpen(0, 1) ? 2 : 4), facing);
    if (tile === "floor" && hasMushrooms(index)) stand(pen, MUSHROOMS, x * TILE, y * TILE + 4, facing);
  });
  pen.resetTransform();
  drawRails(pen);
}

/** Cracks spread from the middle of a tile as it is dug. */
export function drawCracks(pen: Pen, index: number, progress: number): void {
  const { x, y } = middleOf(index);
  for (let crack = 0; crack < 5; crack++) {
    for (let along = 0; along < progress * 8; along++) {
      const angle = crack * 1.26 + noise(crack, along >> 1) * 0.6;
      fill(pen, "#14101c", x * TILE + Math.cos(angle) * along, y * TILE + Math.sin(angle) * along - 1);
    }
  }
}
