import { engineImage, type Image } from "./engine/image.js";
import type { Machine, MachineOwner } from "./engine/machine.js";
import { startMachine } from "./engine/snapshot.js";
import type { Port } from "./extras/extra.js";
import type { Fetched } from "./extras/installing.js";
import { type Fault, FaultError } from "./fault.js";
import type { SandboxLimits } from "./limits.js";
import type { ApiOutline } from "./mailbox.js";
import type { Modules } from "./modules.js";
import type { Sources } from "./sources.js";

export interface SandboxOptions {
  limits: SandboxLimits;
  /** How far past its budget a built-in may run before the instance traps. */
  marginFuel: number;
  seed: bigint;
  sources: Sources;
  api: ApiOutline;
  nowMs(): number;
  /** What `nowMs` gives when game time is 0. */
  startDateMs?: number;
  /** Serves a call of the guest. A ModyardError reaches the guest; nothing else may be thrown. */
  serve(target: number, text: string): unknown;
  /** Counts ticks, for the collector's allowance. Without it, that is never renewed. */
  period?(): number;
  /**
   * Takes work that the sandbox does in the background, such as compiling. It never rejects, and gives the payload
   * for `Service.Settle`. Without this, the work waits in `background`.
   */
  later?(work: Promise<unknown[]>): void;
  warn?(warning: Fault): void;
  profile?: Port["profile"];
  /** Starts another engine in place of QuickJS. Only the debugger has one, and that is no sandbox. */
  engine?(
    options: SandboxOptions,
    owner: MachineOwner,
    modules: Modules,
    later: (work: Promise<unknown[]>) => void,
  ): Promise<Engine>;
}

interface Engine {
  machine: Machine;
  image: Image;
  /** In place of the sandbox's own. */
  webAssembly?: Fetched;
}

/** The memory of a mod's WebAssembly lies above the heap, and addresses must stay below 2 GiB. */
const MOST_MIB_WITH_TOP = 1000;

export async function startQuickJs(
  { limits, seed }: SandboxOptions,
  owner: MachineOwner,
  hasWasm: boolean,
): Promise<Engine> {
  const image = await engineImage();
  const heapLimit = limits.memoryMiB * 2 ** 20;
  const above = hasWasm && limits.memoryMiB <= MOST_MIB_WITH_TOP ? heapLimit : 0;
  try {
    const machine = await startMachine(image, heapLimit, above, owner);
    machine.meter.seedContext(image.at.context, seed);
    return { image, machine };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = `There is no room for another sandbox (${error.message}). Chromium allows about 120 in all.`;
    throw new FaultError({ code: "too-many-instances", message });
  }
}
