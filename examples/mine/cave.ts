export const WIDTH = 30;
export const HEIGHT = 18;

/** "floor", "rock", "wall", or the id of an ore. */
export type Tile = string;

/** In tiles. The tile at (0, 0) reaches to (1, 1). */
export interface Point {
  x: number;
  y: number;
}

export const CAMP: Point = { x: 15, y: 9 };
export const CART_PLACE: Point = { x: 16.5, y: 8.5 };
export const CHEST_PLACE: Point = { x: 13.5, y: 8.5 };

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export function nearest<Thing extends Point>(from: Point, things: Iterable<Thing>): Thing | undefined {
  let best: Thing | undefined;
  for (const thing of things) if (!best || distance(from, thing) < distance(from, best)) best = thing;
  return best;
}

export function isOre(tile: Tile): boolean {
  return tile !== "floor" && tile !== "rock" && tile !== "wall";
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function randomNumbers(seed: number): () => number {
  let state = (seed % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export class Cave {
  /** Row by row. */
  readonly tiles: Tile[] = [];

  constructor(random: () => number, ores: Readonly<Record<string, { share: number }>>) {
    const ground = (roll: number): Tile =>
      Object.keys(ores).find((ore) => (roll -= ores[ore]!.share) < 0) ?? "rock";
    for (let y = 0; y < HEIGHT; y++) {
      for (let x = 0; x < WIDTH; x++) {
        const roll = random();
        const atEdge = x === 0 || y === 0 || x === WIDTH - 1 || y === HEIGHT - 1;
        const inCamp = distance({ x: x + 0.5, y: CAMP.y + (y + 0.5 - CAMP.y) * 1.4 }, CAMP) < 4.5;
        this.tiles.push(atEdge ? "wall" : inCamp ? "floor" : ground(roll));
      }
    }
  }

  indexOf({ x, y }: Point): number {
    return Math.floor(y) * WIDTH + Math.floor(x);
  }

  at(point: Point): Tile {
    return this.tiles[this.indexOf(point)] ?? "wall";
  }

  /** The middle of every tile of ore. */
  veins(): Point[] {
    return this.tiles.flatMap((tile, i) =>
      isOre(tile) ? [{ x: (i % WIDTH) + 0.5, y: Math.floor(i / WIDTH) + 0.5 }] : [],
    );
  }
}
