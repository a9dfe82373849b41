import { fail } from "../errors.js";
import { MOST_BYTES } from "../features/recordings/file.js";
import { printable } from "../kernel/text/index.js";
import { debugEngine } from "../node/debugger/engine.js";
import { type Changed, playRecording } from "../node/replay/index.js";
import type { Replayed } from "../node/replay/outcome.js";
import { type InspectFlags, isInspecting, openInspector } from "./inspect.js";
import { counted, EXIT, paint, print, printJson, reportFailure } from "./output.js";
import { readBytes } from "./read-file.js";
import { describeFault, readShelf, type ShelvedMod } from "./shelf.js";

interface ReplayFlags extends InspectFlags {
  mod?: string;
  json?: boolean;
}

function tell(
  { mods: [status], logs, faults, ticks, diverged, complete }: Replayed,
  shelved: ShelvedMod | undefined,
): void {
  const said = (fault: Replayed["faults"][number] | undefined): string =>
    JSON.stringify([fault?.message, fault?.file, fault?.line]);
  const distinct = faults.filter((fault, i) => said(fault) !== said(faults[i - 1]));
  for (const one of [...logs, ...distinct].sort((a, b) => a.tick - b.tick)) {
    if ("level" in one) print(`${paint("cyan", `[${printable(one.mod)}]`)} ${printable(one.text)}`);
    else
      print(
        `At tick ${one.tick}${shelved || !one.file ? "" : `, in ${printable(one.file)}`}:`,
        describeFault("error", one, shelved),
      );
  }
  const { id, state, fuel } = status!;
  print(
    "",
    `${printable(id)} was ${state} after ${counted(ticks, "tick")}, and had used ${fuel.toLocaleString("en-US")} fuel.`,
  );
  if (!diverged) print(paint("green", "It did just what it did when it was recorded."));
  else {
    const place = diverged.file ? ` (${diverged.file}:${diverged.line})` : "";
    print(
      paint(
        "yellow",
        printable(
          `It first differs at tick ${diverged.tick}, in ${diverged.call}${place}. ${diverged.message}`,
        ),
      ),
    );
  }
  if (!complete)
    print(
      diverged ? "The recording cannot answer what it did next." : "The recording ends there, at its limit.",
    );
}

export async function replay(file: string, flags: ReplayFlags): Promise<void> {
  const { mod, json = false } = flags;
  let shelved: ShelvedMod | undefined;
  let outcome: Replayed;
  try {
    if (isInspecting(flags) && mod === undefined)
      fail(
        "bad-option",
        "A debugged mod is not sandboxed, so the one in a recording is never debugged. Give your own copy with --mod.",
      );
    const bytes = readBytes(file, MOST_BYTES);
    const folder = isInspecting(flags) ? await openInspector(flags, mod!) : undefined;
    const changed: Changed = {
      async source(limits) {
        const shelf = await readShelf([mod!], limits);
        if (shelf.length > 1)
          fail("bad-option", `--mod takes one mod, and ${printable(mod!)} has ${shelf.length}.`);
        return (await (shelved = shelf[0]!).build()).source;
      },
      engineFor: (main) =>
        folder === undefined ? undefined : debugEngine(folder, main, flags.inspectBrk !== undefined),
    };
    outcome = await playRecording(bytes, mod === undefined ? undefined : changed);
  } catch (error) {
    return reportFailure(error, json, { mods: [], logs: [], diverged: false });
  }
  if (json) printJson(outcome);
  else tell(outcome, shelved);
  if (outcome.diverged || outcome.mods.some(({ state, fault }) => state !== "running" || fault))
    process.exitCode = EXIT.failed;
}
