import type { Position } from "../net/index.js";

/** Something that can be seen from within `radius` of a point. */
export interface Placed {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radius: number;
}

export interface Near<Item> {
  readonly item: Item;
  readonly squaredDistance: number;
}

/**
 * A small integer for a cell. The lowest bits are the coordinates' parities, so the eight cells of one query
 * never share a key. Distant cells may, which costs a distance check and nothing else.
 */
function cellKey(x: number, y: number, z: number): number {
  const mixed = Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca77) ^ Math.imul(z, 0xc2b2ae3d);
  return ((mixed >>> 5) << 3) | ((x & 1) << 2) | ((y & 1) << 1) | (z & 1);
}

/** A power of two that is at least the item's diameter, so that two cells along each axis cover a query. */
function cellSizeFor({ radius }: Placed): number {
  let size = 1;
  while (size < radius * 2) size *= 2;
  return size;
}

const cellAlong = (coordinate: number, size: number): number => Math.floor(coordinate / size) | 0;
const keyOf = ({ x, y, z }: Placed, size: number): number =>
  cellKey(cellAlong(x, size), cellAlong(y, size), cellAlong(z, size));

function keepNearest<Item>(found: Near<Item>[], count: number, item: Item, squaredDistance: number): void {
  let place = found.length;
  while (place > 0 && found[place - 1]!.squaredDistance > squaredDistance) place--;
  found.splice(place, 0, { item, squaredDistance });
  if (found.length > count) found.pop();
}

/** A hashed grid for each size of radius. A query costs what is nearby, however much there is elsewhere. */
export class SpatialIndex<Item extends Placed> {
  /** Distance checks made so far. */
  checks = 0;
  private readonly grids = new Map<number, Map<number, Item[]>>();

  add(item: Item): void {
    const size = cellSizeFor(item);
    const grid = this.grids.get(size) ?? new Map<number, Item[]>();
    const key = keyOf(item, size);
    const cell = grid.get(key);
    if (cell) cell.push(item);
    else this.grids.set(size, grid.set(key, [item]));
  }

  remove(item: Item): void {
    const size = cellSizeFor(item);
    const key = keyOf(item, size);
    const grid = this.grids.get(size)!;
    const cell = grid.get(key)!;
    cell.splice(cell.indexOf(item), 1);
    if (cell.length === 0) grid.delete(key);
    if (grid.size === 0) this.grids.delete(size);
  }

  /** Up to `count` accepted items that can be seen from a position, nearest first. */
  nearest([x, y, z = 0]: Position, count: number, accepts: (item: Item) => boolean): Near<Item>[] {
    const found: Near<Item>[] = [];
    for (const [size, grid] of this.grids) {
      const lowX = cellAlong(x - size / 2, size);
      const lowY = cellAlong(y - size / 2, size);
      const lowZ = cellAlong(z - size / 2, size);
      for (let corner = 0; corner < 8; corner++) {
        const cell = grid.get(cellKey(lowX + (corner & 1), lowY + ((corner >> 1) & 1), lowZ + (corner >> 2)));
        if (!cell) continue;
        this.checks += cell.length;
        for (const item of cell) {
          const squaredDistance = (item.x - x) ** 2 + (item.y - y) ** 2 + (item.z - z) ** 2;
          if (squaredDistance > item.radius * item.radius) continue;
          if (found.length === count && squaredDistance >= (found[count - 1]?.squaredDistance ?? 0)) continue;
          if (accepts(item)) keepNearest(found, count, item, squaredDistance);
        }
      }
    }
    return found;
  }
}
