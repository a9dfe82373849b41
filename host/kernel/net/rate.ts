/** A token bucket. It starts full. */
export class Allowance {
  private tokens: number;
  private filledAtMs = -Infinity;

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {
    this.tokens = burst;
  }

  /** Takes `cost` if that much is left at this time. */
  take(nowMs: number, cost = 1): boolean {
    if (nowMs > this.filledAtMs) {
      const earned = this.perSecond > 0 ? ((nowMs - this.filledAtMs) * this.perSecond) / 1000 : 0;
      this.tokens = Math.min(this.burst, this.tokens + earned);
      this.filledAtMs = nowMs;
    }
    if (this.tokens < cost) return false;
    this.tokens -= cost;
    return true;
  }
}
