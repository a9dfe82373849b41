import { markArrays } from "../../../sandbox/declared-arrays.js";
import { ModyardError } from "../../../sandbox/errors.js";
import { Sandbox } from "../../../sandbox/instance.js";
import { API_MODULE, type ApiOutline, END_REGISTRATION, Mode, Service } from "../../../sandbox/mailbox.js";
import { anyValueOrBytes } from "../../../sandbox/schemas.js";
import { sourcesOf } from "../../kernel/mods/reading/sources.js";
import type { JobFile, JobReport, JobRequest, LogLine } from "./protocol.js";

const ENTRY = ".job/entry.js";
const API: ApiOutline = [
  ["console", [["write", "sync"]]],
  ["timers", [["start", "registers"]]],
  [
    "$job",
    [
      ["serve", "sync"],
      ["progress", "sync", 1],
      ["finish", "sync", 1],
    ],
  ],
];
const enum Target {
  Write,
  StartTimer,
  Serve,
  Progress,
  Finish,
}
const LEVELS: readonly unknown[] = ["debug", "info", "warn", "error"];
const FUEL_PER_TIMER = 2_000;

const entryOf = (path: string): string => `import { $job } from "${API_MODULE}";
import * as file from ${JSON.stringify(`../${path}`)};
$job.serve(Object.keys(file).filter((name) => typeof file[name] === "function"),
  (name, input) => Promise.resolve(file[name](input, { progress: (value) => $job.progress(value) })).then($job.finish));`;

/** The id of one of the guest's functions. No data can pass for one. */
class Held {
  constructor(readonly id: number) {}
}

/** What one call gathers. */
interface Call extends Omit<JobReport, "loadLogs"> {
  open: boolean;
  timeMs: number;
  timers: Map<number, { target: number; dueMs: number; everyMs: number | undefined }>;
  onProgress?(value: unknown): void;
}

const newCall = (timeMs: number): Call => ({ open: false, timeMs, timers: new Map(), logs: [] });

/** A job's file, loaded in a sandbox with no capabilities. Every call starts from the state that loading left. */
export class JobInstance {
  /** Whether it can take another call. */
  reusable = false;
  private sandbox!: Sandbox;
  private loading = newCall(0);
  private call = this.loading;
  private rewind: (() => boolean) | undefined;
  private served: { names: unknown[]; target: number } | undefined;
  private lastTimer = 0;

  private constructor(private readonly file: JobFile) {}

  static async load({ files, ...file }: JobFile, startDateMs: number): Promise<JobInstance> {
    const { limits, path, seed } = file;
    const instance = new JobInstance(file);
    const sandbox = (instance.sandbox = await Sandbox.create({
      limits: { ...limits, memoryMiB: limits.jobMemoryMiB },
      marginFuel: limits.callFuel,
      seed,
      sources: sourcesOf(new Map(files).set(ENTRY, new TextEncoder().encode(entryOf(path)))),
      api: API,
      startDateMs,
      nowMs: () => startDateMs + instance.call.timeMs,
      serve: (target, text) => instance.serve(target, text),
    }));
    const compiled = sandbox.load(ENTRY, false, limits.jobFuel);
    const loaded = compiled.fault ? compiled : sandbox.load(ENTRY, true, limits.jobFuel - compiled.fuelUsed);
    instance.loading.fault = loaded.fault;
    await instance.passTime(limits.jobFuel - compiled.fuelUsed - loaded.fuelUsed, () => !instance.served);
    instance.rewind = instance.loading.fault ? undefined : sandbox.mark();
    return instance;
  }

  async run(
    { name, input, seed, timeMs }: JobRequest,
    onProgress: (value: unknown) => void,
  ): Promise<JobReport> {
    const { sandbox, served, loading } = this;
    const { jobFuel } = this.file.limits;
    const loadLogs = loading.logs;
    this.reusable = true;
    if (loading.fault) return { fault: loading.fault, loadLogs, logs: [] };
    if (!served?.names.includes(name)) {
      const message = `It is not a function that the file exports: those are ${served?.names.slice(0, 20).join(", ") || "none"}.`;
      return { fault: { code: "unknown-export", message }, loadLogs, logs: [] };
    }
    const call: Call = (this.call = { ...newCall(timeMs), open: true, onProgress });
    sandbox.seed(seed);
    const result = sandbox.run(jobFuel, {
      target: served.target,
      mode: Mode.Run,
      shape: undefined,
      payload: [name, markArrays(anyValueOrBytes, input)],
    });
    call.fault ??= result.fault;
    await this.passTime(jobFuel - result.fuelUsed, () => call.open);
    await Promise.all(sandbox.background.splice(0));
    this.reusable = this.rewind?.() ?? false;
    const { value, fault, progress, logs } = call;
    return { ...(fault ? { fault } : { value }), progress, loadLogs, logs };
  }

  /** Nothing else happens in a job's world, so its timers run without a wait, for as long as it waits for them. */
  private async passTime(fuel: number, waits: () => boolean): Promise<void> {
    const { call, sandbox } = this;
    while (!call.fault && (waits() || sandbox.background.length > 0)) {
      const compiled = await sandbox.background.shift();
      const target = compiled ? Service.Settle : this.nextTimer();
      if (target === undefined) {
        call.fault = { code: "no-answer", message: "It waits for a promise that nothing will settle." };
        return;
      }
      fuel -= FUEL_PER_TIMER + 100 * call.timers.size;
      const result = sandbox.run(Math.max(fuel, -1), {
        target,
        mode: Mode.Run,
        shape: undefined,
        payload: compiled ?? [],
      });
      fuel -= result.fuelUsed;
      call.fault ??= result.fault;
    }
  }

  /** Moves the clock on to the next timer, and gives its function. */
  private nextTimer(): number | undefined {
    const { call } = this;
    const [next] = [...call.timers].sort(([, a], [, b]) => a.dueMs - b.dueMs);
    if (!next) return undefined;
    const [number, timer] = next;
    call.timeMs = timer.dueMs;
    if (timer.everyMs === undefined) call.timers.delete(number);
    else timer.dueMs += timer.everyMs;
    return timer.target;
  }

  private serve(target: number, text: string): unknown {
    const { call } = this;
    const { logsPerTick, logChars, timersPerMod } = this.file.limits;
    const given = this.sandbox.wire.decode(text, anyValueOrBytes, (held) => {
      if (target !== Target.Serve && target !== Target.StartTimer)
        throw new TypeError("a Function is not plain data");
      return new Held(parseInt(held));
    });
    const [first, second, third] = Array.isArray(given) ? (given as unknown[]) : [];
    if (target === END_REGISTRATION) call.timers.delete(first as number);
    else if (target === Target.Finish) Object.assign(call, { open: false, value: first });
    else if (target === Target.Write && LEVELS.includes(first) && typeof second === "string") {
      if (call.logs.length < logsPerTick)
        call.logs.push({ level: first, text: second.slice(0, logChars + 1) } as LogLine);
    } else if (target === Target.Progress) {
      call.progress = { value: first };
      call.onProgress?.(first);
    } else if (target === Target.Serve && Array.isArray(first) && second instanceof Held) {
      if (call === this.loading) this.served = { names: first, target: second.id };
    } else if (target === Target.StartTimer && first instanceof Held) {
      if (call.timers.size >= timersPerMod)
        throw new ModyardError("over-quota", `A job may have at most ${timersPerMod} timers.`);
      const delayMs = typeof second === "number" && second > 0 ? second : 0;
      call.timers.set(++this.lastTimer, {
        target: first.id,
        dueMs: call.timeMs + delayMs,
        everyMs: third ? delayMs : undefined,
      });
      return this.lastTimer;
    }
    return undefined;
  }
}
