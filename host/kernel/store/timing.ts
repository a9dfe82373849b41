import { nextTurn } from "../../../sandbox/next-turn.js";

export type Timer = ReturnType<typeof setTimeout>;

/** Lets Node exit while the timer is pending. In a browser a timer is a number. */
export function inBackground(timer: Timer): Timer {
  (timer as { unref?(): void }).unref?.();
  return timer;
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** The pause after this many failures in a row. */
export function backoffMs(failures: number): number {
  return Math.min(10 * 2 ** failures, 1_000);
}

/** Settles as `work` does, or rejects with `late()` after `ms`. The work itself goes on. */
export function within<Result>(ms: number, work: Promise<Result>, late: () => Error): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(late()), Math.min(ms, 2 ** 31 - 1));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** How long a large piece of work keeps the thread before the game has a turn. */
const SLICE_MS = 8;

/** Gives a function to await between the steps of a large piece of work. It pauses when a slice is used up. */
export function pacer(): () => Promise<void> | undefined {
  let endsAt = performance.now() + SLICE_MS;
  return () =>
    performance.now() < endsAt
      ? undefined
      : nextTurn().then(() => void (endsAt = performance.now() + SLICE_MS));
}
