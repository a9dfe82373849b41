import { nextTurn } from "../../../../sandbox/next-turn.js";
import type { Steps } from "../../wasm-core/instance.js";
import type { Events } from "../events.js";
import type { HostEvents } from "../host.js";

/** Half a frame. */
const SLICE_MS = 8;

type Progress = HostEvents["progress"];

/** Gives the game's thread back between the steps of loading, and reports how far that has come. */
export class Pacer {
  private turnEndsAt = 0;
  private now: Progress | undefined;

  constructor(private readonly events: Events) {}

  /** Lets the event loop turn, if it is a while since it last did. */
  async pause(): Promise<void> {
    if (performance.now() < this.turnEndsAt) return;
    await nextTurn();
    this.turnEndsAt = performance.now() + SLICE_MS;
  }

  /** Does one step of loading a mod, which cannot be interrupted. */
  async step<Result>(step: Progress["step"], work: () => Result): Promise<Result> {
    if (this.now && this.now.step !== step) this.report({ step });
    await this.pause();
    const startedAt = performance.now();
    try {
      return work();
    } finally {
      if (this.now)
        this.now.longestStallMs = Math.max(this.now.longestStallMs, performance.now() - startedAt);
    }
  }

  async through<Result>(step: Progress["step"], steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const next = await this.step(step, () => steps.next());
      if (next.done) return next.value;
    }
  }

  report(change: Partial<Progress>): void {
    this.now = { mod: "", step: "reading", done: 0, total: 1, longestStallMs: 0, ...this.now, ...change };
    this.events.emit("progress", { ...this.now });
  }

  /** Ends the reports of one load or reload. */
  finish(): void {
    if (this.now) this.report({ step: "done", done: this.now.total });
    this.now = undefined;
  }
}
