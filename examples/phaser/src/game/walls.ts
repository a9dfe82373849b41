import { angleTo, type Body, CELL, COLUMNS, distance, HEIGHT, type Point, WIDTH } from "./run.js";

const cellOf = (x: number, y: number): number => Math.floor(y / CELL) * COLUMNS + Math.floor(x / CELL);

export const centerOf = (cell: number): Point => ({
  x: ((cell % COLUMNS) + 0.5) * CELL,
  y: (Math.floor(cell / COLUMNS) + 0.5) * CELL,
});

export const isSolid = (walls: Uint8Array, x: number, y: number): boolean =>
  !(x > 0 && x < WIDTH && y > 0 && y < HEIGHT) || walls[cellOf(x, y)] !== 0;

/** Moves a body, sliding along walls. */
export function slide(walls: Uint8Array, body: Body, radius: number, seconds: number): void {
  const [x, y] = [body.x + body.vx * seconds, body.y + body.vy * seconds];
  if (!isSolid(walls, x + Math.sign(body.vx) * radius, body.y)) body.x = x;
  if (!isSolid(walls, body.x, y + Math.sign(body.vy) * radius)) body.y = y;
}

export function canSee(walls: Uint8Array, from: Point, to: Point): boolean {
  const steps = distance(from, to) / (CELL / 2);
  for (let i = 1; i < steps; i++)
    if (isSolid(walls, from.x + ((to.x - from.x) * i) / steps, from.y + ((to.y - from.y) * i) / steps))
      return false;
  return true;
}

/** Gives the direction from any place to `goal`, around walls. */
export function waysTo(walls: Uint8Array, goal: Point): (from: Point) => number {
  const queue = [cellOf(goal.x, goal.y)];
  const next = new Int16Array(walls.length).fill(-1);
  for (const cell of queue) {
    const column = cell % COLUMNS;
    for (const near of [
      column > 0 ? cell - 1 : -1,
      column < COLUMNS - 1 ? cell + 1 : -1,
      cell - COLUMNS,
      cell + COLUMNS,
    ]) {
      if (walls[near] !== 0 || next[near] !== -1) continue;
      next[near] = cell;
      queue.push(near);
    }
  }
  return (from) => {
    const cell = next[cellOf(from.x, from.y)] ?? -1;
    return angleTo(from, cell < 0 || canSee(walls, from, goal) ? goal : centerOf(cell));
  };
}
