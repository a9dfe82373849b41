import { Arena } from "./arena";
import { Board } from "./board";
import { Problem } from "./problem";
import { Random } from "./random";

const TOP_PRIORITY: f32 = 900;
const NO_SCORE: i16 = i16.MIN_VALUE;

function leastLane(lanes: v128): i16 {
  lanes = i16x8.min_s(lanes, i16x8.shuffle(lanes, lanes, 4, 5, 6, 7, 0, 1, 2, 3));
  lanes = i16x8.min_s(lanes, i16x8.shuffle(lanes, lanes, 2, 3, 0, 1, 2, 3, 0, 1));
  return min(i16x8.extract_lane_s(lanes, 0), i16x8.extract_lane_s(lanes, 1));
}

function leastOf(sides: usize, bytes: i32): i16 {
  let least = v128.load(sides);
  for (let at = 16; at < bytes; at += 16) least = i16x8.min_s(least, v128.load(sides + at));
  return leastLane(least);
}

function sizeOf(measure: i32, width: f32, height: f32): f32 {
  if (measure == 0) return sqrt(width * height);
  if (measure == 1) return width * 1.1 + height;
  if (measure == 2) return max(width, height) + min(width, height) * 0.3;
  return width + height * 0.6;
}

/**
 * Picks the shape for a space. A shape's score is its priority (large ones first, with noise), plus a bonus for each
 * edge that lines up with a neighbour, minus a penalty for each strip that it leaves too thin for any piece.
 */
@unmanaged
export class Chooser {
  /** The best of the spaces offered since `begin`, or -1. */
  shape: i32;
  /** The width of the space in which it was chosen. */
  spaceWidth: i32;

  private problem: Problem;
  private random: Random;
  /** An i16 for each shape, without and with noise. */
  private sizes: usize;
  private priorities: usize;
  private score: i32;
  private narrowest: i16;
  private shortest: i16;

  private wallBonus: i16;
  private widthBonus: i16;
  private depthBonus: i16;
  private stripPenalty: i16;
  /** The largest share of a priority that noise takes away, in 32768ths. */
  private noise: i16;

  static create(arena: Arena, problem: Problem, random: Random): Chooser {
    const chooser = arena.make<Chooser>();
    chooser.problem = problem;
    chooser.random = random;
    chooser.sizes = arena.zeroed(problem.shapeBytes);
    chooser.priorities = arena.reserve(problem.shapeBytes);
    return chooser;
  }

  /** Draws new weights: no one set suits all problems. */
  retune(): void {
    const random = this.random;
    const unit = random.between(80, 220);
    this.wallBonus = <i16>unit;
    this.widthBonus = <i16>(unit * random.between(2, 4));
    this.depthBonus = <i16>(unit * random.between(1, 3));
    this.stripPenalty = <i16>(unit * random.between(1, 3));
    this.noise = <i16>random.between(10_000, 28_000);

    const measure = random.between(0, 3);
    const problem = this.problem;
    let largest: f32 = 1;
    for (let index = 0; index < problem.kindCount; index++) {
      const kind = problem.kind(index);
      if (!problem.hasPieces(index)) continue;
      largest = max(
        largest,
        sizeOf(measure, <f32>max(kind.width, kind.height), <f32>min(kind.width, kind.height)),
      );
    }
    const scale = TOP_PRIORITY / largest;
    for (let index = 0; index < problem.kindCount; index++) {
      if (!problem.hasPieces(index)) continue;
      const width = <f32>problem.kind(index).width;
      const height = <f32>problem.kind(index).height;
      store<i16>(this.sizes + (index << 2), <i16>(sizeOf(measure, width, height) * scale));
      store<i16>(this.sizes + (index << 2), <i16>(sizeOf(measure, height, width) * scale), 2);
    }
  }

  /** Draws new priorities, for one pass over the board. */
  shake(board: Board): void {
    const noise = i16x8.splat(this.noise);
    for (let at = 0; at < this.problem.shapeBytes; at += 16) {
      const sizes = v128.load(this.sizes + at);
      const share = i16x8.q15mulr_sat_s(i16x8.shr_u(this.random.bits(), 1), noise);
      v128.store(this.priorities + at, i16x8.sub(sizes, i16x8.q15mulr_sat_s(sizes, share)));
    }
    this.measureStock(board);
  }

  /** To be called when a kind has run out. */
  noteGone(board: Board, kind: i32): void {
    const side = min(this.problem.kind(kind).width, this.problem.kind(kind).height);
    if (side <= max(this.narrowest, this.shortest)) this.measureStock(board);
  }

  begin(): void {
    this.shape = -1;
    this.score = NO_SCORE;
  }

  /** Offers an empty rectangle, with the lengths of the walls at its sides. */
  offer(board: Board, width: i32, depth: i32, leftWall: i32, rightWall: i32): void {
    if (width < this.narrowest || depth < this.shortest) return;
    const bytes = this.problem.shapeBytes;
    const stock = board.stock;
    const priorities = this.priorities;
    const zero = i16x8.splat(0);
    const spaceWidth = i16x8.splat(<i16>width);
    const spaceDepth = i16x8.splat(<i16>depth);
    const left = i16x8.splat(<i16>leftWall);
    const right = i16x8.splat(<i16>rightWall);
    const narrowest = i16x8.splat(this.narrowest);
    const shortest = i16x8.splat(this.shortest);
    const wallBonus = i16x8.splat(this.wallBonus);
    const penalty = i16x8.splat(this.stripPenalty);
    // A strip of no thickness is "too thin" as well, so these bonuses pay its penalty back.
    const widthBonus = i16x8.splat(this.widthBonus + this.stripPenalty);
    const depthBonus = i16x8.splat(this.depthBonus + this.stripPenalty);

    let best = i16x8.splat(NO_SCORE);
    let bestVector = zero;
    for (let at = 0; at < bytes; at += 16) {
      const heights = v128.load(stock + bytes + at);
      const beside = i16x8.sub(spaceWidth, v128.load(stock + at));
      const below = i16x8.sub(spaceDepth, heights);
      let score = v128.load(priorities + at);
      score = i16x8.add(score, v128.and(i16x8.eq(beside, zero), widthBonus));
      score = i16x8.add(score, v128.and(i16x8.eq(below, zero), depthBonus));
      score = i16x8.add(score, v128.and(i16x8.eq(heights, left), wallBonus));
      score = i16x8.add(score, v128.and(i16x8.eq(heights, right), wallBonus));
      score = i16x8.sub(score, v128.and(i16x8.lt_s(beside, narrowest), penalty));
      score = i16x8.sub(score, v128.and(i16x8.lt_s(below, shortest), penalty));
      const tooLarge = i16x8.shr_s(v128.or(beside, below), 15);
      const better = v128.andnot(i16x8.gt_s(score, best), tooLarge);
      best = v128.bitselect(score, best, better);
      bestVector = v128.bitselect(i16x8.splat(<i16>(at >> 4)), bestVector, better);
    }

    const top = <i16>~leastLane(v128.not(best));
    if (top <= this.score) return;
    const winners = i16x8.eq(best, i16x8.splat(top));
    const vector = leastLane(v128.bitselect(bestVector, i16x8.splat(i16.MAX_VALUE), winners));
    const lane = ctz(i16x8.bitmask(v128.and(winners, i16x8.eq(bestVector, i16x8.splat(vector)))));
    this.shape = <i32>vector * 8 + lane;
    this.score = top;
    this.spaceWidth = width;
  }

  private measureStock(board: Board): void {
    const bytes = this.problem.shapeBytes;
    this.narrowest = leastOf(board.stock, bytes);
    this.shortest = leastOf(board.stock + bytes, bytes);
  }
}
