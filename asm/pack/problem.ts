import { ITEM_HEIGHT_SHIFT, ITEM_SIDE_MASK, ITEM_TURNS } from "../fit/layout";
import { fitsAt, rowShift } from "../fit/rows";
import { Arena } from "./arena";
import { Room } from "./room";

/** The sides of a shape that cannot be placed: larger than any space. */
export const ABSENT: i16 = 0x3fff;

/** All the items of one size, as the host writes them. Kind k has shape 2k, and shape 2k + 1 when turned. */
@unmanaged
export class Kind {
  item: i32;
  count: i32;

  get width(): i32 {
    return this.item & ITEM_SIDE_MASK;
  }

  get height(): i32 {
    return (this.item >> ITEM_HEIGHT_SHIFT) & ITEM_SIDE_MASK;
  }

  get area(): i32 {
    return this.width * this.height;
  }

  get turns(): bool {
    return (this.item & ITEM_TURNS) != 0 && this.width != this.height;
  }
}

/**
 * What is to be packed. The searches place only the "pieces": items that fit the grid by themselves and are larger
 * than one cell. Single cells go into whatever is left at the end.
 */
@unmanaged
export class Problem {
  width: i32;
  height: i32;
  /** The locked cells. */
  grid: usize;
  kinds: usize;
  kindCount: i32;

  freeCells: i32;
  /** For each cell, an i16: how many free cells run down from it. 0 in place of the table if nothing is locked. */
  depths: usize;
  /** The i16 width of each shape, padded to whole vectors; then likewise the heights; then an i32 count for each kind. */
  stock: usize;
  shapeBytes: i32;
  pieces: i32;
  pieceArea: i64;
  singles: i32;
  hasMisfit: bool;
  private room: Room;

  get gridBytes(): i32 {
    return this.height << rowShift(this.width);
  }

  get stockBytes(): i32 {
    return this.shapeBytes * 3;
  }

  kind(index: i32): Kind {
    return changetype<Kind>(this.kinds + index * offsetof<Kind>());
  }

  hasPieces(kind: i32): bool {
    return load<i32>(this.stock + this.shapeBytes * 2 + (kind << 2)) > 0;
  }

  depthAt(x: i32, y: i32): i32 {
    return load<i16>(this.depths + ((y * this.width + x) << 1));
  }

  prepare(arena: Arena): void {
    this.freeCells = this.width * this.height;
    for (let at = 0; at < this.gridBytes; at += 4) this.freeCells -= popcnt(load<i32>(this.grid + at));
    this.room = Room.create(arena, this.grid, this.width, this.height);
    if (this.freeCells < this.width * this.height) {
      this.measureDepths(arena);
      for (let width = 1; width <= this.width; width++) this.room.measure(width);
    }

    this.shapeBytes = (this.kindCount * 4 + 15) & ~15;
    this.stock = arena.zeroed(this.stockBytes);
    for (let at = 0; at < this.shapeBytes * 2; at += 2) store<i16>(this.stock + at, ABSENT);
    for (let index = 0; index < this.kindCount; index++) this.addToStock(index);
  }

  private measureDepths(arena: Arena): void {
    this.depths = arena.zeroed((this.width * (this.height + 1)) << 1);
    for (let y = this.height - 1; y >= 0; y--) {
      for (let x = 0; x < this.width; x++) {
        if (!fitsAt(this.grid, this.width, x, y, 1, 1)) continue;
        store<i16>(this.depths + ((y * this.width + x) << 1), this.depthAt(x, y + 1) + 1);
      }
    }
  }

  private addToStock(index: i32): void {
    const kind = this.kind(index);
    if (kind.area == 1) {
      this.singles += kind.count;
      return;
    }
    const upright = this.addShape(index * 2, kind.width, kind.height);
    const turned = kind.turns && this.addShape(index * 2 + 1, kind.height, kind.width);
    if (!upright && !turned) {
      this.hasMisfit = true;
      return;
    }
    store<i32>(this.stock + this.shapeBytes * 2 + (index << 2), kind.count);
    this.pieces += kind.count;
    this.pieceArea += <i64>kind.count * kind.area;
  }

  private addShape(shape: i32, width: i32, height: i32): bool {
    if (!this.room.mayHold(width, height)) return false;
    store<i16>(this.stock + (shape << 1), width);
    store<i16>(this.stock + this.shapeBytes + (shape << 1), height);
    return true;
  }
}
