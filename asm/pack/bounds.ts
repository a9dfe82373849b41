import { Kind, Problem } from "./problem";

/** Only the largest kinds are tried as blocks, since each try reads every kind. */
const MOST_BLOCKS = 32;

function blocksIn(kind: Kind, width: i32, height: i32): i32 {
  const upright = (kind.width / width) * (kind.height / height);
  return kind.turns ? min(upright, (kind.height / width) * (kind.width / height)) : upright;
}

/** A rectangle holds no more blocks of one size than fit across times down, and the items hold theirs in it. */
function hasTooManyBlocks(problem: Problem, width: i32, height: i32): bool {
  let blocks = 0;
  for (let index = 0; index < problem.kindCount; index++) {
    blocks += problem.kind(index).count * blocksIn(problem.kind(index), width, height);
  }
  return blocks > (problem.width / width) * (problem.height / height);
}

/** Whether counting alone shows that the items cannot all fit. */
export function isOverfull(problem: Problem): bool {
  if (problem.hasMisfit || problem.pieceArea + problem.singles > problem.freeCells) return true;
  for (let index = 0; index < min(problem.kindCount, MOST_BLOCKS); index++) {
    const width = problem.kind(index).width;
    const height = problem.kind(index).height;
    const side = min(width, height);
    if (hasTooManyBlocks(problem, width, height) || hasTooManyBlocks(problem, side, side)) return true;
    if (hasTooManyBlocks(problem, width, 1) || hasTooManyBlocks(problem, 1, height)) return true;
  }
  return false;
}
