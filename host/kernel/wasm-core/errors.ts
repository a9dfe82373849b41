export const wasmCoreErrors = {
  "worker-failed": "A worker died during a job. The next job gets a new one, so the call can be repeated.",
  "no-workers":
    "No worker could start, so long work runs on the game's own thread. docs/games/grids.md shows how to allow workers on a page.",
} as const;
