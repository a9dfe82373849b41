import { Arena } from "./arena";
import { Board } from "./board";
import { Chooser } from "./chooser";
import { Moves } from "./moves";
import { Problem } from "./problem";
import { Random } from "./random";

/** Rebuilds without a gain before the search starts afresh. The number grows, to suit both short and long budgets. */
const FIRST_PATIENCE = 30;
const MOST_PATIENCE = 2000;

/**
 * Keeps the first moves of its layout, builds the rest again with other priorities, and takes the result unless it
 * covers less.
 */
@unmanaged
export class LocalSearch {
  current: Moves;
  /** In the units of solver.ts. */
  work: i64;

  private board: Board;
  private chooser: Chooser;
  private random: Random;
  private triesLeft: i32;
  private patience: i32;
  private levelWeight: i32;

  static create(arena: Arena, problem: Problem, seed: u32): LocalSearch {
    const search = arena.make<LocalSearch>();
    search.current = Moves.create(arena, problem.freeCells);
    search.board = Board.create(arena, problem);
    search.random = Random.create(arena, seed);
    search.chooser = Chooser.create(arena, problem, search.random);
    search.patience = FIRST_PATIENCE;
    return search;
  }

  step(): void {
    if (this.triesLeft-- == 0) this.restart();
    const board = this.board;
    const current = this.current;
    this.replay(this.random.between(0, max(current.length - 1, 0)));
    this.complete(board.problem.freeCells - current.covered);
    if (board.moves.covered < current.covered) return;
    if (board.moves.covered > current.covered) this.triesLeft = this.patience;
    this.current = board.moves;
    board.moves = current;
  }

  private restart(): void {
    this.current.clear();
    this.chooser.retune();
    this.levelWeight = this.random.between(0, 4);
    this.triesLeft = this.patience = min(this.patience + (this.patience >> 1), MOST_PATIENCE);
    this.work += this.board.problem.kindCount * 10;
  }

  private replay(count: i32): void {
    const board = this.board;
    board.reset();
    for (let index = 0; index < count; index++) {
      const move = this.current.at(index);
      board.play(move.shape, move.x, move.y, move.width, move.height);
    }
    this.work += 60 + (board.problem.shapeBytes >> 1) + count * 15;
  }

  /** Plays until nothing is left, or more than `mostWaste` cells are lost. */
  private complete(mostWaste: i32): void {
    const board = this.board;
    const chooser = this.chooser;
    chooser.shake(board);
    while (board.piecesLeft > 0 && board.wasted <= mostWaste && board.findGap(this.levelWeight, 2)) {
      this.work += 50 + (board.problem.width >> 1);
      this.offerGap();
      if (chooser.shape < 0) board.wasteGap();
      else this.place(chooser.shape);
    }
  }

  /** Offers each largest empty rectangle that begins at the gap's first cell. Without locks there is one. */
  private offerGap(): void {
    const board = this.board;
    const problem = board.problem;
    this.chooser.begin();
    let depth = problem.height - board.gapY;
    if (problem.depths) {
      depth = problem.depthAt(board.gapX, board.gapY);
      for (let width = 1; width < board.gapWidth; width++) {
        const next = problem.depthAt(board.gapX + width, board.gapY);
        if (next < depth) this.offer(width, depth, depth);
        depth = min(depth, next);
      }
      this.work += board.gapWidth * 3;
    }
    this.offer(board.gapWidth, depth, board.rightWall);
  }

  private offer(width: i32, depth: i32, rightWall: i32): void {
    this.chooser.offer(this.board, width, depth, min(this.board.leftWall, depth), min(rightWall, depth));
    this.work += this.board.problem.shapeBytes >> 2;
  }

  /** Against the wall that it lines up with, or else the longer one. */
  private place(shape: i32): void {
    const board = this.board;
    const width = board.widthOf(shape);
    const height = board.heightOf(shape);
    const left = board.leftWall;
    const right = board.rightWall;
    const atRight =
      height != left && (height == right || right > left) && this.chooser.spaceWidth == board.gapWidth;
    board.play(shape, board.gapX + (atRight ? board.gapWidth - width : 0), board.gapY, width, height);
    if (board.countOf(shape >> 1) == 0) this.chooser.noteGone(board, shape >> 1);
  }
}
