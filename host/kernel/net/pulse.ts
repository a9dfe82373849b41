const BEATS = 5;
const BEATS_BEFORE_PROBE = 2;
/** An older host sends a snapshot in one piece, which may take long. So silent attempts in a row get longer. */
const PROMPT_ATTEMPTS = 2;
const MOST_PATIENCE = 8;

/**
 * Notices a link on which nothing arrives. It counts the beats of a timer and not the time, so a page that was
 * frozen or a machine that slept still asks before it gives up.
 */
export class Pulse {
  private timer: ReturnType<typeof setInterval> | undefined;
  private quietBeats = 0;
  private silentAttempts = 0;

  constructor(
    private readonly timeoutMs: number,
    private readonly probe: () => void,
    private readonly silent: () => void,
  ) {}

  start(): void {
    this.stop();
    this.quietBeats = 0;
    if (this.timeoutMs === Infinity) return;
    this.timer = setInterval(() => this.beat(), Math.min(this.timeoutMs / BEATS, 2 ** 31 - 1));
    // Only the link itself keeps a Node program running.
    (this.timer as { unref?(): void }).unref?.();
  }

  heard(): void {
    this.quietBeats = this.silentAttempts = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private beat(): void {
    const patience = Math.min(2 ** Math.max(0, this.silentAttempts - PROMPT_ATTEMPTS), MOST_PATIENCE);
    if (++this.quietBeats === BEATS_BEFORE_PROBE) this.probe();
    if (this.quietBeats < BEATS * patience) return;
    this.silentAttempts++;
    this.silent();
  }
}
