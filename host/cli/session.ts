import path from "node:path";
import { sqliteStore } from "../node/stores/sqlite.js";
import type { Stage } from "../node/testing/stage.js";
import { openGame } from "./game/index.js";

/** The flags that `run` and `dev` share. */
export interface SessionFlags {
  seed: number;
  data?: string;
  game?: string;
  with?: string[];
  profile?: boolean;
}

export function openSession({ game, seed, data, profile }: SessionFlags): Promise<Stage> {
  const store = data === undefined ? undefined : sqliteStore(path.join(data, "modyard.db"));
  return openGame(game, { seed, store, profile });
}

/** Aborts at the first Ctrl-C, so that the command can save and report. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
  return controller.signal;
}
