/** What a client works out between the host's messages: gliding, fading and progress. */
import { type BarLook, PROGRESS_STEP_MS, type Timed } from "./shape.js";

const FADE_MS = 400;

const clamp = (fraction: number): number => Math.min(Math.max(fraction, 0), 1);

/** A bar's way from the value that it showed to the one that it was last given. */
export class Glide {
  private from: number;

  constructor(
    private target: number,
    private changedAtMs: number,
  ) {
    this.from = target;
  }

  aim(target: number, look: BarLook, nowMs: number): void {
    this.from = this.value(look, nowMs);
    this.target = target;
    this.changedAtMs = nowMs;
  }

  value({ smoothMs }: BarLook, nowMs: number): number {
    const left = smoothMs > 0 ? 1 - clamp((nowMs - this.changedAtMs) / smoothMs) : 0;
    return this.target + (this.from - this.target) * left * left;
  }

  opacity({ idleMs = Infinity }: BarLook, nowMs: number): number {
    return 1 - clamp((nowMs - this.changedAtMs - idleMs) / FADE_MS);
  }

  /** Whether its value or opacity has yet to come to rest. */
  isMoving(look: BarLook, nowMs: number): boolean {
    return (
      this.value(look, nowMs) !== this.target || (look.idleMs !== undefined && this.opacity(look, nowMs) > 0)
    );
  }
}

/** Progress that runs on between reports, never backwards, and stops when the game is paused. */
export class Progress {
  private floorMs = 0;

  constructor(
    private report: Timed,
    private reportedAtMs: number,
  ) {}

  update(report: Timed, nowMs: number): void {
    this.floorMs = report.serial === this.report.serial ? this.elapsedMs(nowMs) : 0;
    this.report = report;
    this.reportedAtMs = nowMs;
  }

  fraction(nowMs: number): number {
    const { durationMs } = this.report;
    return durationMs > 0 ? clamp(this.elapsedMs(nowMs) / durationMs) : 1;
  }

  private elapsedMs(nowMs: number): number {
    const sinceMs = Math.min(Math.max(nowMs - this.reportedAtMs, 0), PROGRESS_STEP_MS * 2);
    return Math.max(this.floorMs, this.report.elapsedMs + sinceMs);
  }
}
