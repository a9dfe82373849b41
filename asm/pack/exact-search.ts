import { fitsAt } from "../fit/rows";
import { Arena } from "./arena";
import { Board } from "./board";
import { WASTE } from "./moves";
import { Problem } from "./problem";
import { Sums } from "./sums";

/**
 * Tries every layout that could cover `target` cells, depth first, one move for each `step`. The first cell of a gap
 * is either the corner of some piece or empty, so branching on that misses nothing, and running out is a proof.
 */
@unmanaged
export class ExactSearch {
  board: Board;
  /** It may be raised during a search. To lower it, search again. */
  target: i32;
  exhausted: bool;
  /** In the units of solver.ts. */
  work: i64;

  /** The first shape that has not been tried at the current gap. */
  private nextShape: i32;
  private widths: Sums;
  private heights: Sums;

  static create(arena: Arena, problem: Problem): ExactSearch {
    const search = arena.make<ExactSearch>();
    search.board = Board.create(arena, problem);
    search.widths = Sums.create(arena, problem.width);
    search.heights = Sums.create(arena, problem.height);
    return search;
  }

  /** How many more cells may stay empty. */
  private get slack(): i32 {
    return this.board.problem.freeCells - this.target - this.board.wasted;
  }

  searchAgain(): void {
    this.exhausted = false;
    this.nextShape = 0;
  }

  step(): void {
    const board = this.board;
    const isNew = this.nextShape == 0;
    this.work += 40 + (board.problem.width >> 1);
    if (this.slack < 0 || !board.piecesLeft || !board.findGap(0, 1) || (isNew && this.isHopeless()))
      return this.backtrack();

    const shape = this.findShape();
    this.nextShape = 0;
    if (shape >= 0) board.play(shape, board.gapX, board.gapY, board.widthOf(shape), board.heightOf(shape));
    else if (isNew) board.wasteGap();
    else board.play(WASTE, board.gapX, board.gapY, 1, 1);
  }

  private findShape(): i32 {
    const board = this.board;
    const problem = board.problem;
    for (let shape = this.nextShape; shape < problem.kindCount * 2; shape++) {
      const width = board.widthOf(shape);
      const height = board.heightOf(shape);
      if (width > board.gapWidth || board.gapY + height > problem.height) continue;
      if (!problem.depths || fitsAt(problem.grid, problem.width, board.gapX, board.gapY, width, height))
        return shape;
    }
    return -1;
  }

  /** Leaving cells empty is the last branch of its gap, so such moves are undone without another try. */
  private backtrack(): void {
    while (this.board.moves.length > 0) {
      const shape = this.board.undo().shape;
      if (shape == WASTE) continue;
      this.nextShape = shape + 1;
      return;
    }
    this.exhausted = true;
  }

  /** Whether the gap's rows or the columns must lose too many cells, or too few pieces are short enough to go in. */
  private isHopeless(): bool {
    const board = this.board;
    const problem = board.problem;
    const allowed = this.slack;
    this.work += problem.kindCount * 4 + board.piecesLeft * (6 + ((problem.width + problem.height) >> 5));
    this.sumStock();
    const rows = problem.depths ? 1 : min(board.leftWall, board.rightWall);
    if (this.widths.shortfall(board.gapWidth) * rows > allowed) return true;

    let deepest = 0;
    let lost = 0;
    let depth = -1;
    let shortfall = 0;
    for (let x = 0; x < problem.width; x++) {
      if (problem.height - board.level(x) != depth) {
        depth = problem.height - board.level(x);
        deepest = max(deepest, depth);
        if (!problem.depths) shortfall = this.heights.shortfall(depth);
      }
      lost += shortfall;
    }
    this.work += problem.width;
    return lost > allowed || board.moves.covered + this.areaWithin(deepest) < this.target;
  }

  /** Fills the sums from the pieces left. */
  private sumStock(): void {
    const board = this.board;
    this.widths.reset();
    this.heights.reset();
    for (let shape = 0; shape < board.problem.kindCount * 2; shape += 2) {
      for (let count = board.countOf(shape >> 1); count > 0; count--) {
        this.widths.add(board.widthOf(shape), board.widthOf(shape + 1));
        this.heights.add(board.heightOf(shape), board.heightOf(shape + 1));
      }
    }
  }

  private areaWithin(depth: i32): i32 {
    const board = this.board;
    let area = 0;
    for (let kind = 0; kind < board.problem.kindCount; kind++) {
      const height = min(board.heightOf(kind * 2), board.heightOf(kind * 2 + 1));
      if (height <= depth) area += board.countOf(kind) * board.problem.kind(kind).area;
    }
    return area;
  }
}
