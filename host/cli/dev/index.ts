import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { type Stage, TICK_MS } from "../../node/testing/stage.js";
import { drained, paint, print } from "../output.js";
import { interruption, openSession, type SessionFlags } from "../session.js";
import { readShelf } from "../shelf.js";
import { printAnswer } from "./page.js";
import { Watcher } from "./watcher.js";
import { Workbench } from "./workbench.js";

const TICKS_PER_LOOK = 3;

/** Runs each line that is typed as a console command. Gives the function that stops it. */
function takeCommands({ host }: Stage): () => void {
  const lines = createInterface({ input: process.stdin, terminal: false });
  lines.on("line", async (line) => {
    if (line.trim() === "") return;
    const result = await host.commands.runAsync(line);
    printAnswer(result.ok, result.ok ? (result.output ?? "") : (result.message ?? result.reason));
  });
  return () => {
    lines.close();
    process.stdin.destroy();
  };
}

async function play(
  stage: Stage,
  watcher: Watcher,
  workbench: Workbench,
  interrupted: AbortSignal,
): Promise<void> {
  for (let dueAt = performance.now(); !interrupted.aborted;) {
    await stage.step();
    for (const { place, gone } of stage.host.ticks % TICKS_PER_LOOK === 0 ? await watcher.changes() : []) {
      await (gone ? workbench.remove(place) : workbench.update(place));
    }
    // After a stall, game time goes on from where it was.
    dueAt = Math.max(dueAt + TICK_MS, performance.now());
    await Promise.all([setTimeout(Math.max(dueAt - performance.now(), 1)), drained()]);
  }
}

export async function dev(place: string, flags: SessionFlags): Promise<void> {
  const interrupted = interruption();
  const paths = [place, ...(flags.with ?? [])];
  const stage = await openSession(flags);
  const { host } = stage;
  const workbench = new Workbench(host);
  const watcher = new Watcher(paths, host.limits.filesPerMod);
  let stopCommands: (() => void) | undefined;
  try {
    await watcher.start();
    await workbench.load(await readShelf(paths, host.limits));
    print(paint("dim", 'Watching for changes. Type a console command, such as "help". Ctrl-C ends.'));
    stopCommands = takeCommands(stage);
    await play(stage, watcher, workbench, interrupted);
  } finally {
    stopCommands?.();
    await host.close();
  }
}
