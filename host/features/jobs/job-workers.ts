import type { RunningMod } from "../../kernel/mods/index.js";
import type { Commons } from "../../kernel/wasm-core/index.js";
import type { JobPool } from "./runners.js";
import { Turns } from "./turns.js";

/** The workers of mods' jobs, for one host or for all that share workers. */
export class JobWorkers {
  readonly turns: Turns<RunningMod>;
  /** Numbers the runs of mods across hosts, so that no job meets a file that another room's mod has loaded. */
  runs = 0;
  private loading: Promise<JobPool> | undefined;

  constructor(
    private readonly commons: Commons,
    private readonly url: string | URL | undefined,
  ) {
    this.turns = new Turns(Math.max(1, commons.workerCount));
  }

  pool(): Promise<JobPool> {
    return (this.loading ??= import("./runners.js").then(({ jobPool }) => jobPool(this.commons, this.url)));
  }

  async close(): Promise<void> {
    await (await this.loading)?.close();
  }
}
