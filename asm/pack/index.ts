import { POSITION_ROTATED, POSITION_Y_SHIFT } from "../fit/layout";
import { Arena } from "./arena";
import { Problem } from "./problem";
import { Solver } from "./solver";

/**
 * Makes a solver, which may grow memory. `kinds` holds an item and a count for each size, largest first. It and
 * `grid`, the locked cells, must stay in place until `packFree`.
 */
export function packCreate(
  grid: usize,
  width: i32,
  height: i32,
  kinds: usize,
  kindCount: i32,
  seed: u32,
): Solver {
  const arena = new Arena();
  const problem = arena.make<Problem>();
  problem.grid = grid;
  problem.width = width;
  problem.height = height;
  problem.kinds = kinds;
  problem.kindCount = kindCount;
  problem.prepare(arena);
  return Solver.create(arena, problem, seed);
}

export function packRun(solver: Solver, iterations: f64): bool {
  return solver.run(iterations);
}

export function packIsImpossible(solver: Solver): bool {
  return solver.impossible;
}

/** Writes a kind and a position for each item of the best layout, and gives their number. */
export function packFinish(solver: Solver, output: usize): i32 {
  const layout = solver.finish();
  for (let index = 0; index < layout.length; index++) {
    const move = layout.at(index);
    const position = ((<i32>move.y) << POSITION_Y_SHIFT) | move.x | (move.shape & 1 ? POSITION_ROTATED : 0);
    store<i32>(output + (index << 3), move.shape >> 1);
    store<i32>(output + (index << 3), position, 4);
  }
  return layout.length;
}

export function packFree(solver: Solver): void {
  solver.arena.free();
}
