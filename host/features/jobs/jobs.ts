import type { Fault } from "../../../sandbox/fault.js";
import { fileFinder, normalisePath } from "../../../sandbox/paths.js";
import type { Callback } from "../../../sandbox/schemas.js";
import { fail, ModyardError } from "../../errors.js";
import { type BaseHost, type Kernel, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import { seedOf } from "../../kernel/mods/running/script.js";
import { quote } from "../../kernel/text/index.js";
import type { JobFile, JobReport, JobRequest, LogLine } from "./protocol.js";
import type { Order } from "./runners.js";
import { JobWorkers } from "./job-workers.js";

/** A job that is no longer wanted may run on for this long, since ending a worker loses the files that it has loaded. */
const GRACE_MS = 100;

export interface Job {
  file: string;
  name: string;
  input: unknown;
  onProgress: Callback<[never], unknown> | undefined;
  signal: AbortSignal;
}

/** What one run of a mod has asked for so far. */
interface Record {
  number: number;
  calls: number;
  find: ReturnType<typeof fileFinder>;
  /** The files whose loading has been logged. */
  logged: Set<string>;
}

function explained({ code, message }: Fault): string {
  if (code === "out-of-fuel") return "It ran out of fuel (jobFuel).";
  return message
    .replace("the arguments of $job.finish", "its result")
    .replace("the arguments of $job.", "its ")
    .replace(
      /^This game offers no capability (".*")\.$/,
      "A job has no capabilities, so it cannot import $1. Give it what it needs as its input.",
    );
}

/** Runs the jobs of a host's mods. */
export class Jobs {
  private readonly kernel: Kernel;
  private readonly workers: JobWorkers;
  private readonly records = new WeakMap<RunningMod, Record>();
  /** What each job has to tell its mod at the next tick. */
  private readonly news = new Map<Job, () => void>();

  constructor(
    private readonly host: BaseHost,
    workerUrl: string | URL | undefined,
  ) {
    this.kernel = kernelOf(host);
    const { commons } = this.kernel.core;
    this.workers = commons.once(`jobs ${workerUrl}`, () => new JobWorkers(commons, workerUrl));
  }

  async run(mod: RunningMod, job: Job): Promise<unknown> {
    const { host, kernel, news } = this;
    const { name, input, signal, onProgress } = job;
    const record = this.records.get(mod) ?? {
      number: ++this.workers.runs,
      calls: 0,
      find: fileFinder(mod.files.keys()),
      logged: new Set(),
    };
    this.records.set(mod, record);
    const tell = (progress: JobReport["progress"], logs: LogLine[] = []): void =>
      void news.set(job, () => {
        if (signal.aborted) return;
        for (const { level, text } of logs) kernel.log(mod, level, text);
        if (progress) onProgress?.call(progress.value as never);
      });
    signal.addEventListener("abort", () => (news.delete(job), onProgress?.release()));
    const file = this.fileOf(mod, record, job.file);
    const seed = seedOf(kernel.seed, `${mod.id}/${++record.calls}`);
    const request: JobRequest = {
      file,
      name,
      input,
      seed,
      timeMs: host.timeMs,
      startDateMs: kernel.startDateMs,
    };
    const order = { request, onProgress: (value: unknown) => tell({ value }) };
    const { value, fault, progress, loadLogs, logs } = await this.workers.turns
      .take(mod, signal, () => this.onPool(order, signal))
      .catch((error: unknown) =>
        signal.aborted ? fail("closed", "The job was cancelled.") : Promise.reject(error),
      );
    tell(progress, record.logged.has(file.path) ? logs : [...loadLogs, ...logs]);
    record.logged.add(file.path);
    if (!fault) return value;
    const placed = mod.place(fault);
    const where =
      placed.file && !placed.file.startsWith(".job/")
        ? [placed.file, placed.line].filter(Boolean).join(":")
        : file.path;
    throw new ModyardError(fault.code, `The job ${quote(name)} failed at ${where}. ${explained(placed)}`);
  }

  /** Before a job's answer, so that its last progress comes first. */
  deliver(): void {
    for (const [job, tell] of [...this.news]) {
      this.news.delete(job);
      tell();
    }
  }

  /** A path starts from the folder of the mod's main script, or else from its top. */
  private fileOf({ id, files, manifest }: RunningMod, { number, find }: Record, given: string): JobFile {
    const places = [`./${manifest.main}/../${given}`, given].flatMap((path) => normalisePath(path) ?? []);
    const spellings = (path: string): string[] => [
      path,
      `${path}.ts`,
      `${path}.js`,
      path.replace(/js$/i, "ts"),
      path.replace(/ts$/i, "js"),
    ];
    const path = find(...places.flatMap(spellings).filter((name) => /\.m?[jt]s$/i.test(name)));
    if (path === undefined)
      fail("bad-import", `Cannot run a job from ${quote(given)}: the mod has no such script.`);
    return {
      key: `${number}/${path}`,
      path,
      seed: seedOf(this.kernel.seed, `${id}/${path}`),
      limits: this.host.limits,
      files,
    };
  }

  private async onPool(order: Order, unwanted: AbortSignal): Promise<JobReport> {
    const ending = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const end = (): void => void (timer = setTimeout(() => ending.abort(), GRACE_MS));
    unwanted.addEventListener("abort", end);
    try {
      const pool = await this.workers.pool();
      unwanted.throwIfAborted();
      return await pool.run("job", order, { signal: ending.signal });
    } finally {
      unwanted.removeEventListener("abort", end);
      clearTimeout(timer);
    }
  }
}
