import { Arena } from "./arena";
import { isOverfull } from "./bounds";
import { ExactSearch } from "./exact-search";
import { LocalSearch } from "./local-search";
import { Moves } from "./moves";
import { Problem } from "./problem";
import { TopUp } from "./top-up";

/** The searches count their work in units of very roughly a nanosecond, so that a budget means the same everywhere. */
const WORK_PER_ITERATION = 2000;

/** With more pieces than this, trying every layout is hopeless. */
const MOST_EXACT_PIECES = 64;

/** First fit by falling size, which is tidy; then, if that leaves items out, a local and an exact search in turns. */
@unmanaged
export class Solver {
  arena: Arena;
  /** Proven: no layout holds every item. */
  impossible: bool;

  private problem: Problem;
  private best: Moves;
  /** Pieces that cover this much cannot be bettered. */
  private goal: i32;
  private topUp: TopUp;
  private local: LocalSearch;
  private exact: ExactSearch;

  static create(arena: Arena, problem: Problem, seed: u32): Solver {
    const solver = arena.make<Solver>();
    solver.arena = arena;
    solver.problem = problem;
    solver.impossible = isOverfull(problem);
    solver.goal = <i32>min(problem.pieceArea, <i64>(problem.freeCells - problem.singles));
    solver.local = LocalSearch.create(arena, problem, seed);
    solver.exact = ExactSearch.create(arena, problem);
    solver.topUp = TopUp.create(arena, problem);
    solver.best = Moves.create(arena, problem.freeCells);
    solver.best.copy(solver.topUp.run(solver.best, false));
    return solver;
  }

  /** Searches until `iterations` have been done in all. True if there is nothing better to find. */
  run(iterations: f64): bool {
    const local = this.local;
    const exact = this.exact;
    while (this.best.covered < this.goal) {
      if (<f64>(local.work + exact.work) >= iterations * WORK_PER_ITERATION) return false;
      if (this.isExactsTurn()) {
        exact.step();
        if (exact.exhausted) this.impossible = true;
        else if (exact.board.piecesLeft == 0) this.best.copy(exact.board.moves);
      } else {
        local.step();
        if (local.current.covered > this.best.covered) this.best.copy(local.current);
      }
    }
    return true;
  }

  finish(): Moves {
    return this.topUp.run(this.best, true);
  }

  /** The more pieces there are, the smaller the exact search's share of the work. */
  private isExactsTurn(): bool {
    const pieces = this.problem.pieces;
    return (
      !this.impossible &&
      pieces <= MOST_EXACT_PIECES &&
      this.exact.work * (pieces > 32 ? 8 : 1) < this.local.work
    );
  }
}
