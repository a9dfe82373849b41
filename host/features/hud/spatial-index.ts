import type { Position } from "../../kernel/net/index.js";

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

interface Cell<Item> {
  readonly items: Item[];
  /** x, y, z and the squared radius of each item, side by side, so that a query touches only the items it finds. */
  readonly spheres: number[];
}

const SPHERE = 4;
/** Placing an item among those found takes about as long as this many distance checks. */
const CHECKS_PER_FIND = 8;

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

function keepNearest<Item>(found: Near<Item>[], count: number, near: Near<Item>): void {
  let place = Math.min(found.length, count - 1);
  for (; place > 0 && found[place - 1]!.squaredDistance > near.squaredDistance; place--) {
    found[place] = found[place - 1]!;
  }
  found[place] = near;
}

/** A hashed grid for each size of radius. A query costs what is nearby, however much there is elsewhere. */
export class SpatialIndex<Item extends Placed> {
  /** The work of queries so far, in distance checks. */
  checks = 0;
  private readonly grids = new Map<number, Map<number, Cell<Item>>>();

  add(item: Item): void {
    const size = cellSizeFor(item);
    const key = keyOf(item, size);
    const grid = this.grids.get(size) ?? new Map<number, Cell<Item>>();
    const cell = grid.get(key) ?? { items: [], spheres: [] };
    this.grids.set(size, grid.set(key, cell));
    cell.items.push(item);
    cell.spheres.push(item.x, item.y, item.z, item.radius * item.radius);
  }

  remove(item: Item): void {
    const size = cellSizeFor(item);
    const key = keyOf(item, size);
    const grid = this.grids.get(size)!;
    const { items, spheres } = grid.get(key)!;
    const index = items.indexOf(item);
    items.splice(index, 1);
    spheres.splice(index * SPHERE, SPHERE);
    if (items.length === 0) grid.delete(key);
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
        const { items, spheres } = cell;
        this.checks += spheres.length / SPHERE;
        for (let at = 0; at < spheres.length; at += SPHERE) {
          const squaredDistance =
            (spheres[at]! - x) ** 2 + (spheres[at + 1]! - y) ** 2 + (spheres[at + 2]! - z) ** 2;
          if (squaredDistance > spheres[at + 3]!) continue;
          if (found.length === count && squaredDistance >= (found[count - 1]?.squaredDistance ?? 0)) continue;
          const item = items[at / SPHERE]!;
          this.checks += CHECKS_PER_FIND;
          if (accepts(item)) keepNearest(found, count, { item, squaredDistance });
        }
      }
    }
    return found;
  }
}
