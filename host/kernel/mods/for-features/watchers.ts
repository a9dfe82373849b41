import type { Dispose } from "../../../../sandbox/capability.js";
import type { Outcome } from "../../../../sandbox/schemas.js";

interface Watcher {
  tell(subject: string): Outcome<unknown>;
  readonly owed: Set<string>;
}

/** Answers which mean that the watcher never ran. */
const SKIPPED = ["busy", "too-deep"];

/**
 * Tells watchers that something changed. Marking costs the same however many watch and however often it changes,
 * so neither side can run up the other's bill.
 */
export class Watchers {
  private readonly byTopic = new Map<string, Set<Watcher>>();
  private readonly marked = new Map<string, Set<string>>();
  private readonly waiting = new Set<Watcher>();
  private delivering = false;

  /** `tell` should pass on the value as it is by then. */
  add(topic: string, tell: Watcher["tell"]): Dispose {
    const watcher = { tell, owed: new Set<string>() };
    const watchers = this.byTopic.get(topic) ?? new Set();
    this.byTopic.set(topic, watchers.add(watcher));
    return () => {
      watcher.owed.clear();
      this.waiting.delete(watcher);
      if (!watchers.delete(watcher) || watchers.size > 0) return;
      this.byTopic.delete(topic);
      this.marked.delete(topic);
    };
  }

  /** `subject` says which part of the topic changed, such as whose value. */
  mark(topic: string, subject = ""): void {
    if (this.byTopic.has(topic))
      this.marked.set(topic, (this.marked.get(topic) ?? new Set<string>()).add(subject));
  }

  /** What watchers change meanwhile, and what they had no fuel for, waits for the next delivery. */
  deliver(): void {
    if (this.delivering || this.marked.size + this.waiting.size === 0) return;
    for (const [topic, subjects] of this.marked) {
      for (const watcher of this.byTopic.get(topic)!) {
        for (const subject of subjects) watcher.owed.add(subject);
        this.waiting.add(watcher);
      }
    }
    this.marked.clear();
    this.delivering = true;
    try {
      for (const watcher of this.waiting) this.settle(watcher);
    } finally {
      this.delivering = false;
    }
  }

  private settle(watcher: Watcher): void {
    for (const subject of watcher.owed) {
      const outcome = watcher.tell(subject);
      if (!outcome.ok && SKIPPED.includes(outcome.reason)) return;
      watcher.owed.delete(subject);
    }
    this.waiting.delete(watcher);
  }
}
