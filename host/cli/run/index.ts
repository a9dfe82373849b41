import { setImmediate } from "node:timers/promises";
import { fail } from "../../errors.js";
import type { Fault, BaseHost, HostEvents, ModStatus } from "../../kernel/mods/index.js";
import type { Stage } from "../../node/testing/stage.js";
import { drained, EXIT, print, printJson, reportFailure } from "../output.js";
import { interruption, openSession, type SessionFlags } from "../session.js";
import { builtSources, readShelf, type ShelvedMod } from "../shelf.js";
import { writeFile } from "../write-file.js";
import { LogBook } from "./log-book.js";
import { narrate } from "./narrator.js";
import { profileLines, statusLines, ticksLine } from "./summary.js";

export interface RunFlags extends SessionFlags {
  ticks: number;
  json?: boolean;
  record?: string;
}

/** How long ticks may follow each other before signals, the store and the output get a turn. */
const TURN_MS = 10;

/** One `modyard run`, and what came of it so far. */
class Playthrough {
  mods: ModStatus[] = [];
  ticks = 0;
  slowestTickMs = 0;
  profile: ReturnType<BaseHost["profile"]> | undefined;
  private readonly logs = new LogBook<HostEvents["log"] & { tick: number }>();
  private readonly warnings = new LogBook<Fault & { mod?: string }>();

  constructor(
    private readonly flags: RunFlags,
    private readonly interrupted: AbortSignal,
  ) {}

  async play(place: string): Promise<void> {
    const stage = await openSession(this.flags);
    const { host } = stage;
    let writeRecording: (() => void) | undefined;
    try {
      const shelf = await readShelf([place, ...(this.flags.with ?? [])], host.limits);
      this.listen(host, shelf);
      writeRecording = await this.record(host, place);
      await host.load(await builtSources(shelf), { grant: "all" });
      await this.tickAll(stage);
    } finally {
      await this.close(host);
    }
    writeRecording?.();
  }

  private async record(host: BaseHost, place: string): Promise<(() => void) | undefined> {
    const { record: file } = this.flags;
    if (file === undefined) return undefined;
    const [mod, another] = await readShelf([place], host.limits);
    if (another) fail("bad-option", "--record takes one mod. Give the others with --with.");
    const recordings = (await import("../../features/recordings/add-recordings.js")).addRecordings(host);
    await recordings.start(mod!.package.id);
    return () => writeFile(file, recordings.file(mod!.package.id));
  }

  document(): object {
    const { ticks, slowestTickMs, profile, logs, warnings } = this;
    const mods = this.mods.map(({ manifest, ...status }) => ({ ...status, version: manifest?.version }));
    const collected = { logs: logs.lines(), droppedLogs: logs.dropped, warnings: warnings.lines() };
    return { mods, ...collected, ticks, slowestTickMs, profile };
  }

  private listen(host: BaseHost, shelf: readonly ShelvedMod[]): void {
    if (!this.flags.json) return narrate(host, () => shelf);
    host.watch("log", (line) => this.logs.add({ ...line, tick: host.ticks }, line.text));
    host.watch("warning", ({ cause, ...warning }) => this.warnings.add(warning, warning.message));
    // The document has each mod's latest fault; unwatched, every one would go to standard error.
    host.watch("fault", () => undefined);
  }

  private async tickAll({ step }: Stage): Promise<void> {
    let turnEndsAt = 0;
    while (this.ticks < this.flags.ticks && !this.interrupted.aborted) {
      this.slowestTickMs = Math.max(this.slowestTickMs, await step());
      this.ticks++;
      if (performance.now() < turnEndsAt) continue;
      await Promise.all([setImmediate(), drained()]);
      turnEndsAt = performance.now() + TURN_MS;
    }
  }

  /** States are those from before closing, but a failure in an unload hook still counts. */
  private async close(host: BaseHost): Promise<void> {
    this.mods = host.mods();
    host.watch("fault", ({ mod, ...fault }) => {
      const status = this.mods.find(({ id }) => id === mod);
      if (status && fault.code !== "dependency-stopped") status.fault = fault;
    });
    await host.close();
    if (this.flags.profile) this.profile = host.profile();
  }
}

export async function run(place: string, flags: RunFlags): Promise<void> {
  const interrupted = interruption();
  const playthrough = new Playthrough(flags, interrupted);
  try {
    await playthrough.play(place);
  } catch (error) {
    return reportFailure(error, flags.json === true, playthrough.document());
  }
  const { mods, profile, ticks, slowestTickMs } = playthrough;
  if (flags.json) printJson(playthrough.document());
  else {
    if (profile) print("", ...profileLines(profile));
    print("", ...statusLines(mods), "", ticksLine(ticks, slowestTickMs));
  }
  if (mods.some(({ state, fault }) => state !== "running" || fault)) process.exitCode = EXIT.failed;
  else if (interrupted.aborted) process.exitCode = interrupted.reason as number;
}
