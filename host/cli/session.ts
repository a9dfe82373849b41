import path from "node:path";
import { sqliteStore } from "../node/stores/sqlite.js";
import type { Stage } from "../node/testing/stage.js";
import { openGame } from "./game/index.js";
import { EXIT, onUnreadOutput } from "./output.js";
import { buildWatchers } from "./shelf.js";

/** The flags that `run` and `dev` share. */
export interface SessionFlags {
  seed: number;
  data?: string;
  game?: string;
  with?: string[];
  profile?: boolean;
  /** The folder of the mod that the inspector has been opened for. */
  debugged?: string;
  inspectBrk?: number;
}

export async function openSession({
  game,
  seed,
  data,
  profile,
  debugged,
  inspectBrk,
}: SessionFlags): Promise<Stage> {
  const store = data === undefined ? undefined : sqliteStore(path.join(data, "modyard.db"));
  const stage = await openGame(game, { seed, store, profile });
  if (debugged !== undefined) {
    const { debugMods } = await import("../node/debugger/index.js");
    buildWatchers.set(debugged, debugMods(stage.host, debugged, inspectBrk !== undefined));
  }
  return stage;
}

/** A terminal sends Ctrl-C to npm and to the command, and npm passes its own on. */
const SAME_PRESS_MS = 1_000;
/** How long a run goes on with nobody reading, so that a short one still ends with its true status. */
const UNREAD_MS = 3_000;

/**
 * Aborts at the first Ctrl-C, or soon after the output's reader has gone, so that the command can save and report.
 * The reason is the exit status. A second Ctrl-C ends the process.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let pressedAt: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      pressedAt ??= performance.now();
      if (performance.now() - pressedAt > SAME_PRESS_MS) process.exit(EXIT.interrupted);
      controller.abort(EXIT.interrupted);
    });
  }
  onUnreadOutput(() => setTimeout(() => controller.abort(EXIT.readerGone), UNREAD_MS).unref());
  return controller.signal;
}
