import type { Dispose } from "../../../../sandbox/capability.js";
import { fail } from "../../../errors.js";

/** What one run of a mod has added to the game, and how much of each quota that takes. */
export class Scope {
  /** For each handle that `own` gave out, what it runs. */
  private readonly owned = new Map<Dispose, Dispose[]>();
  private readonly counts = new Map<string, number>();
  private ended = false;

  constructor(private readonly onError: (error: unknown) => void) {}

  own(cleanUp: Dispose): Dispose {
    const handle = (): void => {
      const steps = this.owned.get(handle) ?? [];
      this.owned.delete(handle);
      for (const step of steps) {
        try {
          step();
        } catch (error) {
          this.onError(error);
        }
      }
    };
    this.owned.set(handle, [cleanUp]);
    if (this.ended) handle();
    return handle;
  }

  /** Owns `cleanUp`, unless it is a handle already, and runs `next` after it. */
  ownThen(cleanUp: Dispose, next: Dispose): Dispose {
    const handle = this.owned.has(cleanUp) ? cleanUp : this.own(cleanUp);
    const steps = this.owned.get(handle);
    if (steps) steps.push(next);
    else next();
    return handle;
  }

  reserve(what: string, max: number, count: number): Dispose {
    const total = (this.counts.get(what) ?? 0) + count;
    if (total > max) fail("over-quota", `A mod may have at most ${max} ${what}.`);
    this.counts.set(what, total);
    return () => {
      this.counts.set(what, this.counts.get(what)! - count);
      count = 0;
    };
  }

  /** Takes everything away, the newest first. */
  end(): void {
    this.ended = true;
    for (const handle of [...this.owned.keys()].reverse()) handle();
  }
}
