const WIDTH = 30;
const REDRAW_MS = 80;

/** A bar on standard error, if that is a terminal. */
export function progressBar(): { update(done: number, all: number): void; clear(): void } {
  const { stderr } = process;
  let drawnAt = -Infinity;
  return {
    update(done, all) {
      if (!stderr.isTTY || performance.now() - drawnAt < REDRAW_MS) return;
      drawnAt = performance.now();
      const bar = "█".repeat(Math.floor((WIDTH * done) / all)).padEnd(WIDTH, "░");
      stderr.write(`\r${bar} ${done.toLocaleString("en-US")} of ${all.toLocaleString("en-US")} runs`);
    },
    clear() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}
