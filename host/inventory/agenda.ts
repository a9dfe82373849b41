const SECOND_MS = 1_000;

/** Keys that fall due, to the second. A tick costs the same however many are waiting. */
export class Agenda<Key> {
  private readonly bySecond = new Map<number, Set<Key>>();
  private readonly secondOf = new Map<Key, number>();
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

  /** Takes off the keys that are due, and gives them. */
  due(nowMs: number): Key[] {
    const now = Math.floor(nowMs / SECOND_MS);
    const { done } = this;
    if (now === done) return [];
    this.done = now;
    const seconds = done === now - 1 ? [now] : [...this.bySecond.keys()].filter((second) => second <= now);
    return seconds.flatMap((second) => {
      const keys = [...(this.bySecond.get(second) ?? [])];
      for (const key of keys) this.forget(key, second);
      return keys;
    });
  }

  private forget(key: Key, second: number): void {
    const keys = this.bySecond.get(second)!;
    keys.delete(key);
    if (keys.size === 0) this.bySecond.delete(second);
    this.secondOf.delete(key);
  }
}
