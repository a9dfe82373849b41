import { CART_PLACE, CHEST_PLACE, type Point } from "../../../mine/cave.js";
import type { OreRow } from "../../../mine/tables.js";
import type { BugView, MinerView } from "../../protocol.js";
import type { Figure } from "./crowd.js";
import { LANTERNS } from "./lighting.js";
import { fill, noise, type Pen, stand, TILE } from "./pixels.js";
import { BUG_FRAMES, CART, CHEST, LANTERN, minerFrames, PICK } from "./sprites.js";
import { drawCracks, middleOf } from "./terrain.js";

const COATS = {
  own: minerFrames("#58a6ff", "#2f6bc4"),
  other: minerFrames("#f088c0", "#b04c88"),
  bot: minerFrames("#62d394", "#2f8f5e"),
};
/** How far below their position things touch the ground, in pixels. */
const FEET = 5;
const LUMPS = 18;

export interface Cast {
  player: string;
  miners: Figure<MinerView>[];
  bugs: Figure<BugView>[];
  cart: number;
  ores: readonly OreRow[];
  /** A mod's picture for a kind of bug, if it has one. */
  pictureOf(kind: string): HTMLCanvasElement | undefined;
  seconds: number;
}

function place(pen: Pen, image: HTMLCanvasElement, { x, y }: Point, facing = 1, hop = 0): void {
  const [left, ground] = [Math.round(x * TILE), Math.round(y * TILE) + FEET];
  fill(pen, "#10081850", left - image.width / 2, ground - 2, image.width, 3);
  stand(pen, image, left, ground - hop, facing);
}

function drawHealth(pen: Pen, { x, y }: Point, health: number): void {
  if (health >= 1) return;
  const [left, top] = [Math.round(x * TILE) - 6, Math.round(y * TILE) + FEET + 2];
  fill(pen, "#14101c", left, top, 12, 1);
  fill(pen, "#ff7b72", left, top, Math.ceil(12 * health), 1);
}

function drawMiner(pen: Pen, miner: Figure<MinerView>, { player, seconds }: Cast): void {
  const { id, bot, health, digging, swinging } = miner.view;
  const frames = COATS[id === player ? "own" : bot ? "bot" : "other"];
  const [x, y] = [Math.round(miner.x * TILE), Math.round(miner.y * TILE)];
  if (health === 0) {
    pen.setTransform(0, -1, 1, 0, x, y);
    pen.drawImage(frames[0]!, -6, -8);
    return pen.resetTransform();
  }
  const facing = (digging && Math.sign(Math.round(middleOf(digging.index).x - miner.x))) || miner.facing;
  const step = Math.floor(miner.stride * 2.5) % 2;
  place(pen, frames[step]!, miner, facing, step);
  pen.setTransform(facing, 0, 0, 1, x + 4 * facing, y - step);
  pen.rotate(digging || swinging ? ((Math.floor(seconds * 12) % 3) - 2) * (Math.PI / 4) : -Math.PI / 4);
  pen.drawImage(PICK, 0, -3);
  pen.resetTransform();
  for (let i = 0; swinging && i < 10; i++) {
    const angle = facing * (seconds * 16 - i * 0.1);
    fill(pen, i < 4 ? "#ffffff" : "#ffffff70", x + Math.cos(angle) * 16, y - 2 + Math.sin(angle) * 13, 2, 2);
  }
  drawHealth(pen, miner, health);
}

function drawBug(pen: Pen, bug: Figure<BugView>, cast: Cast): void {
  const step = Math.floor(bug.stride * 5) % 2;
  const picture = cast.pictureOf(bug.view.kind);
  if (picture) place(pen, picture, bug, bug.facing, 2 + step);
  else place(pen, (BUG_FRAMES[bug.view.kind] ?? BUG_FRAMES.mite!)[step]!, bug, bug.facing);
  drawHealth(pen, bug, bug.view.health);
}

function drawCart(pen: Pen, { cart: load, ores }: Cast): void {
  for (let lump = 0; ores.length > 0 && lump < Math.min(load, 1) * LUMPS; lump++) {
    const [highlight, body] = ores[Math.floor(noise(lump, 3) * ores.length)]!.colors;
    const row = Math.floor(lump / 6);
    const x = CART_PLACE.x * TILE - 9 + row * 2 + (lump % 6) * (3 - row * 0.8);
    const y = CART_PLACE.y * TILE + FEET - CART.height - 2 - row * 2;
    fill(pen, body, x, y, 3, 3);
    fill(pen, highlight, x, y);
  }
  place(pen, CART, CART_PLACE);
}

/** Draws all that stands in the cave, the furthest first. */
export function drawActors(pen: Pen, cast: Cast): void {
  for (const { view } of cast.miners)
    if (view.digging) drawCracks(pen, view.digging.index, view.digging.progress);
  const things = [
    { y: CHEST_PLACE.y, draw: () => place(pen, CHEST, CHEST_PLACE) },
    { y: CART_PLACE.y, draw: () => drawCart(pen, cast) },
    ...LANTERNS.map(({ x, y }) => ({ y, draw: () => stand(pen, LANTERN, x * TILE, y * TILE + FEET) })),
    ...cast.bugs.map((bug) => ({ y: bug.y, draw: () => drawBug(pen, bug, cast) })),
    ...cast.miners.map((miner) => ({ y: miner.y, draw: () => drawMiner(pen, miner, cast) })),
  ];
  for (const { draw } of things.sort((a, b) => a.y - b.y)) draw();
}
