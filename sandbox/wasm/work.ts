/** Long work, written once as a generator, and run either at once or in slices between the game's own tasks. */
import { nextTurn } from "../next-turn.js";

/** A step that the platform can do either way. Yielding nothing offers a pause. */
interface Step {
  now(): unknown;
  later(): Promise<unknown>;
}

export type Work<Result> = Generator<Step | undefined, Result>;

const SLICE_MS = 3;

export function* either<Result>(now: () => Result, later: () => Promise<Result>): Work<Result> {
  return (yield { now, later }) as Result;
}

export function runNow<Result>(work: Work<Result>): Result {
  for (let next = work.next(); ;) {
    if (next.done) return next.value;
    let result: unknown;
    try {
      result = next.value?.now();
    } catch (error) {
      next = work.throw(error);
      continue;
    }
    next = work.next(result);
  }
}

export async function runLater<Result>(work: Work<Result>): Promise<Result> {
  await nextTurn();
  let untilMs = performance.now() + SLICE_MS;
  for (let next = work.next(); ;) {
    if (next.done) return next.value;
    if (!next.value && performance.now() < untilMs) {
      next = work.next();
      continue;
    }
    const resume = await (next.value?.later() ?? Promise.resolve()).then(
      (result) => () => work.next(result),
      (error: unknown) => () => work.throw(error),
    );
    await nextTurn();
    untilMs = performance.now() + SLICE_MS;
    next = resume();
  }
}
