import { Arena } from "./arena";
import { isOverfull } from "./bounds";
import { ExactSearch } from "./exact-search";
import { LocalSearch } from "./local-search";
import { Moves } from "./moves";
import { Problem } from "./problem";
import { TopUp } from "./top-up";

/** The searches count their work in units of very roughly a nanosecond, so that a budget means the same everywhere. */
const WORK_PER_ITERATION = 2000;

/** Up to this many pieces, the exact search is likely to finish. With twice as many it might, and beyond that it is not run. */
const EXACT_PIECES = 32;
/** The same once pieces have to be left out, which gives it far more to try. */
const EXACT_PIECES_IF_OVERFULL = 12;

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
      if (this.isExactsTurn()) this.stepExact();
      else {
        local.step();
        this.consider(local.current);
      }
    }
    return true;
  }

  finish(): Moves {
    return this.topUp.run(this.best, true);
  }

  private consider(layout: Moves): void {
    if (layout.covered > this.best.covered) this.best.copy(layout);
  }

  /** It looks for a layout of everything until there can be none, and then for any that beats the best. */
  private stepExact(): void {
    const exact = this.exact;
    exact.target = this.impossible ? this.best.covered + 1 : this.goal;
    exact.step();
    this.consider(exact.board.moves);
    if (!exact.exhausted) return;
    this.goal = exact.target - 1;
    this.impossible = true;
    exact.searchAgain();
  }

  /** It gets half of the work where it is likely to finish, and a ninth where it might. */
  private isExactsTurn(): bool {
    const pieces = this.problem.pieces;
    const likely = this.impossible ? EXACT_PIECES_IF_OVERFULL : EXACT_PIECES;
    return pieces <= likely * 2 && this.exact.work * (pieces <= likely ? 1 : 8) < this.local.work;
  }
}
