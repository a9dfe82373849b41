import type { Billing } from "../billing.js";
import type { Carrier } from "../carrier.js";
import type { Handle } from "../engine/exports.js";
import type { Machine } from "../engine/machine.js";
import type { Fault } from "../fault.js";
import type { SandboxLimits } from "../limits.js";
import type { Sources } from "../sources.js";
import type { Wire } from "../wire.js";

/** What the host's side of an extra may use of its sandbox. */
export interface Port {
  machine: Machine;
  billing: Billing;
  carrier: Carrier;
  wire: Wire;
  limits: SandboxLimits;
  sources: Sources;
  clock: { nowMs(): number; startDateMs: number };
  /** Gives the ticket that the guest awaits with `link.promised`. `work` rejects as a `Native` throws. */
  later(work: Promise<unknown>): number;
  warn(fault: Fault): void;
  /** Present where the host keeps a profile. Call what it returns when the work of this name has ended. */
  profile?(name: string): (result: { fuelUsed: number }) => void;
  /** An extra that has state outside the instance's memory takes part in `Sandbox.mark`. */
  onMark(mark: () => () => boolean): void;
}

/**
 * Serves an extra's `host(...)`, whose arguments lie 8 bytes apart from `first` on, and gives its result or 0. A
 * ModyardError or a GuestError is thrown in the guest. It must pay before it works, with `billing.spend`.
 */
export type Native = (first: Handle) => Handle;

export interface ExtraHost {
  serve(port: Port): Native;
  /** The script that stands for a `.wasm` file. Throws a FaultError. */
  linkerFor?(file: string, bytes: Uint8Array): string;
}

/**
 * Globals that most mods do not use. They are installed only in a mod whose scripts mention one, so that others pay
 * nothing for them, and a game downloads them only when such a mod loads.
 */
export interface Extra {
  /** Built from the file of this name in guest/extras. */
  script(): Promise<{ default: string }>;
  host?(): Promise<ExtraHost>;
}
