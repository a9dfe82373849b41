const SECOND_MS = 1_000;

/** Keys that fall due, to the second. A tick costs the same however many are waiting. */
export class Agenda<Key> {
  private readonly bySecond = new Map<number, Set<Key>>();
  private readonly secondOf = new Map<Key, number>();
  private readonly overdue = new Set<number>();
  private done: number | undefined;

  /** Replaces the key's time. Without a time, it takes the key off. */
  set(key: Key, dueMs: number | undefined): void {
    const was = this.secondOf.get(key);
    const second = dueMs === undefined ? undefined : Math.ceil(dueMs / SECOND_MS);
    if (was === second) return;
    if (was !== undefined) this.forget(key, was);
    if (second === undefined) return;
    const next = Math.max(second, (this.done ?? -Infinity) + 1);
    this.secondOf.set(key, next);
    this.bySecond.set(next, (this.bySecond.get(next) ?? new Set<Key>()).add(key));
  }

  clear(): void {
    for (const all of [this.bySecond, this.secondOf, this.overdue]) all.clear();
  }

  /** Takes off the keys that are due, and gives them for as long as `more` holds. The rest come next time. */
  *due(nowMs: number, more = () => true): Generator<Key> {
    const now = Math.floor(nowMs / SECOND_MS);
    const { done, bySecond } = this;
    if (now !== done) {
      this.done = now;
      const passed = done === now - 1 ? [now] : [...bySecond.keys()].filter((second) => second <= now);
      for (const second of passed) if (bySecond.has(second)) this.overdue.add(second);
    }
    for (const second of this.overdue) {
      for (const key of bySecond.get(second) ?? []) {
        if (!more()) return;
        this.forget(key, second);
        yield key;
      }
      this.overdue.delete(second);
    }
  }

  private forget(key: Key, second: number): void {
    const keys = this.bySecond.get(second)!;
    keys.delete(key);
    if (keys.size === 0) this.bySecond.delete(second);
    this.secondOf.delete(key);
  }
}
