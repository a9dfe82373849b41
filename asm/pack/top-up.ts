import { GRID_PADDING_BYTES, NO_FIT, POSITION_Y_SHIFT } from "../fit/layout";
import { rowShift, take } from "../fit/rows";
import { search } from "../fit/search";
import { Arena } from "./arena";
import { Moves, WASTE } from "./moves";
import { Problem } from "./problem";
import { Room } from "./room";

/** Adds to a layout whatever still fits: each kind in turn, at its first fit, turned only if it has to be. */
@unmanaged
export class TopUp {
  /** The layout, with no waste among its moves. */
  result: Moves;

  private problem: Problem;
  private grid: usize;
  private room: Room;
  /** An i32 for each kind: how many are placed. */
  private placed: usize;

  static create(arena: Arena, problem: Problem): TopUp {
    const topUp = arena.make<TopUp>();
    topUp.problem = problem;
    topUp.result = Moves.create(arena, problem.freeCells);
    topUp.grid = arena.reserve(problem.gridBytes + GRID_PADDING_BYTES);
    topUp.room = Room.create(arena, topUp.grid, problem.width, problem.height);
    topUp.placed = arena.reserve(problem.kindCount << 2);
    return topUp;
  }

  run(layout: Moves, withSingles: bool): Moves {
    const problem = this.problem;
    memory.copy(this.grid, problem.grid, problem.gridBytes);
    memory.fill(this.placed, 0, problem.kindCount << 2);
    this.result.clear();
    this.room.forget();
    for (let index = 0; index < layout.length; index++) {
      const move = layout.at(index);
      if (move.shape != WASTE) this.place(move.shape, move.x, move.y, move.width, move.height);
    }
    for (let index = 0; index < problem.kindCount; index++) {
      const kind = problem.kind(index);
      if (kind.area == 1 ? !withSingles : !problem.hasPieces(index)) continue;
      this.placeAll(index * 2, kind.width, kind.height);
      if (kind.turns) this.placeAll(index * 2 + 1, kind.height, kind.width);
    }
    return this.result;
  }

  private placeAll(shape: i32, width: i32, height: i32): void {
    const problem = this.problem;
    if (!this.room.mayHold(width, height)) return;
    // The next item of a size cannot fit above the last, so the search goes on from that row.
    let y = 0;
    for (let left = problem.kind(shape >> 1).count - load<i32>(this.counter(shape)); left > 0; left--) {
      if (this.result.covered + width * height > problem.freeCells) return;
      const rows = this.grid + (y << rowShift(problem.width));
      const position = search(rows, problem.width, problem.height - y, width, height);
      if (position == NO_FIT) return this.room.measure(width);
      y += position >> POSITION_Y_SHIFT;
      this.place(shape, position & 255, y, width, height);
    }
  }

  private place(shape: i32, x: i32, y: i32, width: i32, height: i32): void {
    take(this.grid, this.problem.width, x, y, width, height);
    this.result.push(shape, x, y, width, height);
    store<i32>(this.counter(shape), load<i32>(this.counter(shape)) + 1);
  }

  private counter(shape: i32): usize {
    return this.placed + ((shape >> 1) << 2);
  }
}
