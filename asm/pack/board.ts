import { Arena } from "./arena";
import { Move, Moves, WASTE } from "./moves";
import { ABSENT, Problem } from "./problem";

/**
 * A layout under construction, from the top row down. Each column is decided as far as its "level", and a "gap" is a
 * run of columns at one level whose neighbours on both sides reach further. Every move starts in a gap.
 */
@unmanaged
export class Board {
  problem: Problem;
  moves: Moves;
  wasted: i32;
  piecesLeft: i32;
  /** Laid out like the problem's stock. The shapes of a kind that has run out are `ABSENT`. */
  stock: usize;

  gapX: i32;
  gapY: i32;
  gapWidth: i32;

  /** An i16 for each column. The columns outside the grid are full. */
  private levels: usize;

  static create(arena: Arena, problem: Problem): Board {
    const board = arena.make<Board>();
    board.problem = problem;
    board.moves = Moves.create(arena, problem.freeCells);
    board.stock = arena.reserve(problem.stockBytes);
    board.levels = arena.reserve((problem.width + 16) << 1) + 2;
    for (let x = -1; x < problem.width + 15; x++) store<i16>(board.levels + (x << 1), problem.height);
    board.reset();
    return board;
  }

  level(x: i32): i32 {
    return load<i16>(this.levels + (x << 1));
  }

  widthOf(shape: i32): i32 {
    return load<i16>(this.stock + (shape << 1));
  }

  heightOf(shape: i32): i32 {
    return load<i16>(this.stock + this.problem.shapeBytes + (shape << 1));
  }

  countOf(kind: i32): i32 {
    return load<i32>(this.stock + this.problem.shapeBytes * 2 + (kind << 2));
  }

  /** How far the gap's left neighbour reaches past it. */
  get leftWall(): i32 {
    return this.level(this.gapX - 1) - this.gapY;
  }

  get rightWall(): i32 {
    return this.level(this.gapX + this.gapWidth) - this.gapY;
  }

  reset(): void {
    memory.copy(this.stock, this.problem.stock, this.problem.stockBytes);
    this.moves.clear();
    this.wasted = 0;
    this.piecesLeft = this.problem.pieces;
    this.advance(0, this.problem.width, 0);
  }

  /** Chooses the gap with the least weighted sum of level and width. False if the grid is used up. */
  findGap(levelWeight: i32, widthWeight: i32): bool {
    const levels = this.levels;
    let least = i32.MAX_VALUE;
    let start = -1;
    for (let base = 0; base <= this.problem.width; base += 8) {
      const at = levels + (base << 1);
      for (let edges = i16x8.bitmask(i16x8.ne(v128.load(at), v128.load(at - 2))); edges; edges &= edges - 1) {
        const x = base + ctz(edges);
        const before = this.level(x - 1);
        if (this.level(x) < before) {
          start = x;
          continue;
        }
        const cost = before * levelWeight + (x - start) * widthWeight;
        if (start >= 0 && cost < least) {
          least = cost;
          this.gapX = start;
          this.gapY = before;
          this.gapWidth = x - start;
        }
        start = -1;
      }
    }
    return least != i32.MAX_VALUE;
  }

  play(shape: i32, x: i32, y: i32, width: i32, height: i32): void {
    this.moves.push(shape, x, y, width, height);
    this.advance(x, width, y + height);
    if (shape == WASTE) this.wasted += width * height;
    else this.restock(shape >> 1, -1);
  }

  /** Gives up the cells that no piece can reach, once it is known that none fits at the gap's first cell. */
  wasteGap(): void {
    const problem = this.problem;
    let height = min(this.leftWall, this.rightWall);
    if (problem.depths) {
      let depth = problem.height;
      for (let width = 0; width < this.gapWidth; width++) {
        const next = problem.depthAt(this.gapX + width, this.gapY);
        if (next > depth) return this.play(WASTE, this.gapX, this.gapY, width, 1);
        depth = next;
      }
      height = min(height, depth);
    }
    this.play(WASTE, this.gapX, this.gapY, this.gapWidth, height);
  }

  undo(): Move {
    const move = this.moves.pop();
    this.advance(move.x, move.width, move.y);
    if (move.shape == WASTE) this.wasted -= move.area;
    else this.restock(move.shape >> 1, 1);
    return move;
  }

  /** Sets columns to a level, or past the locked cells that begin there. */
  private advance(x: i32, width: i32, level: i32): void {
    const problem = this.problem;
    const levels = this.levels;
    const end = x + width;
    if (width >= 8 && !problem.depths) {
      const lanes = i16x8.splat(<i16>level);
      for (; x < end - 8; x += 8) v128.store(levels + (x << 1), lanes);
      v128.store(levels + ((end - 8) << 1), lanes);
      return;
    }
    for (; x < end; x++) {
      let y = level;
      if (problem.depths) while (y < problem.height && !problem.depthAt(x, y)) y++;
      store<i16>(levels + (x << 1), y);
    }
  }

  private restock(kind: i32, change: i32): void {
    const bytes = this.problem.shapeBytes;
    const count = this.countOf(kind) + change;
    const here = this.stock + (kind << 2);
    const original = this.problem.stock + (kind << 2);
    const bothAbsent = <i32>ABSENT * 0x10001;
    store<i32>(here, count ? load<i32>(original) : bothAbsent);
    store<i32>(here + bytes, count ? load<i32>(original + bytes) : bothAbsent);
    store<i32>(here + bytes * 2, count);
    this.piecesLeft += change;
  }
}
