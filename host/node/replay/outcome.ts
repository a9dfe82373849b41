import type { Fault, HostEvents } from "../../kernel/mods/index.js";

/** The first place where a replay does something else than its recording. */
export interface Divergence {
  tick: number;
  /** What the game was calling, such as `hooks.on("damage")`, or "(load)". */
  call: string;
  /** Where that function is written, if it is known. */
  file?: string;
  line?: number;
  message: string;
}

export interface Replayed {
  /** The recorded mod alone. `fault` is its latest. */
  mods: { id: string; version: string; state: "running" | "stopped"; fuel: number; fault?: Fault }[];
  logs: (HostEvents["log"] & { tick: number })[];
  faults: (HostEvents["fault"] & { tick: number })[];
  ticks: number;
  diverged: Divergence | false;
  /** False if the recording ends at its limit, or the mod asked the game for something that it has no answer to. */
  complete: boolean;
}
