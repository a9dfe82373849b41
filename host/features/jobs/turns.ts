/**
 * Shares the workers among mods. A free one goes to the mod that has waited longest for a turn, however many jobs
 * the others have waiting, and where there are several no mod holds them all.
 */
export class Turns<Owner> {
  /** In the order of their next turns. */
  private readonly waiting = new Map<Owner, Set<() => void>>();
  private readonly running: Owner[] = [];

  constructor(private readonly workers: number) {}

  /** Runs `work` in the owner's turn, unless `signal` aborts first. */
  take<Result>(owner: Owner, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const queue = this.waiting.get(owner) ?? new Set();
      const begin = (): void => {
        this.running.push(owner);
        void work()
          .then(resolve, reject)
          .then(() => this.end(owner));
      };
      signal.addEventListener("abort", () => {
        if (queue.delete(begin) && queue.size === 0) this.waiting.delete(owner);
        reject(signal.reason);
      });
      this.waiting.set(owner, queue.add(begin));
      this.dispatch();
    });
  }

  private end(owner: Owner): void {
    this.running.splice(this.running.indexOf(owner), 1);
    const queue = this.waiting.get(owner);
    if (queue && this.waiting.delete(owner)) this.waiting.set(owner, queue);
    this.dispatch();
  }

  private dispatch(): void {
    const share = Math.max(1, this.workers - 1);
    while (this.running.length < this.workers) {
      const next = [...this.waiting].find(
        ([owner]) => this.running.filter((other) => other === owner).length < share,
      );
      if (!next) return;
      const [owner, queue] = next;
      const [begin] = queue;
      queue.delete(begin!);
      this.waiting.delete(owner);
      if (queue.size > 0) this.waiting.set(owner, queue);
      begin!();
    }
  }
}
