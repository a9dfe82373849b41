import { Arena } from "./arena";

/** In place of a shape: the cells stay empty. */
export const WASTE = -1;

@unmanaged
export class Move {
  shape: i32;
  x: i16;
  y: i16;
  width: i16;
  height: i16;

  get area(): i32 {
    return <i32>this.width * this.height;
  }
}

/** A layout, as the moves that build it. */
@unmanaged
export class Moves {
  length: i32;
  /** The cells that its items cover. */
  covered: i32;
  private list: usize;

  /** Every move uses up a cell, so a list needs no more room than there are cells. */
  static create(arena: Arena, cells: i32): Moves {
    const moves = arena.make<Moves>();
    moves.list = arena.reserve(cells * offsetof<Move>());
    return moves;
  }

  at(index: i32): Move {
    return changetype<Move>(this.list + index * offsetof<Move>());
  }

  push(shape: i32, x: i32, y: i32, width: i32, height: i32): Move {
    const move = this.at(this.length++);
    move.shape = shape;
    move.x = <i16>x;
    move.y = <i16>y;
    move.width = <i16>width;
    move.height = <i16>height;
    if (shape != WASTE) this.covered += width * height;
    return move;
  }

  /** The move stays readable until the next push. */
  pop(): Move {
    const move = this.at(--this.length);
    if (move.shape != WASTE) this.covered -= move.area;
    return move;
  }

  clear(): void {
    this.length = this.covered = 0;
  }

  copy(other: Moves): void {
    memory.copy(this.list, other.list, other.length * offsetof<Move>());
    this.length = other.length;
    this.covered = other.covered;
  }
}
