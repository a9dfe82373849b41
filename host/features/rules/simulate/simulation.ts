import type { Diagnostic, Path } from "../../../kernel/text/index.js";
import type { RuleEvents, RuleOptions } from "../rules.js";
import type { RuleType } from "../vocabulary.js";

export interface RuleMissionOptions extends Pick<RuleOptions, "stepSeconds"> {
  /** Its text, its bytes, or the object itself. Without one, facts keep their defaults. */
  scenario?: string | Uint8Array | object;
  /** By default the scenario's, or 1,800. */
  seconds?: number;
  /** How many intervals to divide the time into; 360 by default. */
  points?: number;
  /** Whether to look for options that no run chose, which slows a run. True by default. */
  branches?: boolean;
}

export interface RuleRunOptions extends Pick<RuleOptions, "seed"> {
  /** 256 by default. Run n is what one world gives with `seed + n`. */
  runs?: number;
  signal?: AbortSignal;
  onProgress?(runsDone: number, runs: number): void;
}

export type RuleSimulationOptions = RuleMissionOptions & RuleRunOptions;

/** Over all runs. Within an interval it is over all of its steps too. */
export interface RuleSpread<Figure = number> {
  min: Figure;
  max: Figure;
  mean: Figure;
  deviation: Figure;
}

/** A place in the file, by the file's own keys. */
interface Placed {
  path: Path;
  line: number;
  column: number;
}

export interface RuleSimulation {
  /** The rule file's, then the scenario's. Fields with errors are left out. */
  diagnostics: Diagnostic[];
  runs: number;
  seed: number;
  seconds: number;
  stepSeconds: number;
  /** When each interval begins. */
  times: number[];
  /** What changed, or differed between runs. A boolean is 1 or 0, as is whether a string or list has an `entry`. */
  values: (Placed &
    RuleSpread<Float32Array> & { type: RuleType; entry?: string; overall: RuleSpread; final: RuleSpread })[];
  /** How often each wave spawner, message and sound went off in a run, and its mean in each interval. */
  events: (Placed & {
    kind: "wave" | "message" | "sound";
    label: string;
    perRun: RuleSpread;
    perInterval: Float32Array;
  })[];
  /** The first thousand events of the first run. */
  firstRun: {
    [Kind in "wave" | "message" | "sound"]: Omit<RuleEvents[Kind], "file" | "mod"> & { kind: Kind };
  }["wave" | "message" | "sound"][];
  /** The variables with `"Watch": true`, each with the first thousand values that it took in the first run. */
  watched: {
    name: string;
    changes: { time: number; value: number | boolean | string | string[] | null }[];
  }[];
  /** The options that no run chose, though their selector was reached. */
  neverTaken: (Placed & { mutator: string })[];
}

export interface RuleSimulator {
  /** The result is the same for any number of workers. Rejects with `bad-rules` if a file cannot be used. */
  simulate(source: string | Uint8Array, options?: RuleSimulationOptions): Promise<RuleSimulation>;
  /** The first half of `simulate`, for playing one file again and again with other seeds. It throws likewise. */
  prepare(
    source: string | Uint8Array,
    options?: RuleMissionOptions,
  ): { run(options?: RuleRunOptions): Promise<RuleSimulation> };
  /** Ends the workers. Idle ones let Node exit. */
  close(): Promise<void>;
}
