import type { Dispose } from "../../../../sandbox/capability.js";
import type { Fault } from "../../../../sandbox/fault.js";
import type { Sandbox } from "../../../../sandbox/instance.js";
import { fail } from "../../../errors.js";
import type { Limits } from "../../../limits.js";
import { Account } from "./account.js";
import type { RunningMod } from "../for-features/kernel.js";
import type { Manifest } from "../reading/manifest.js";
import { type Placer, withShortStack } from "./placing.js";

/** What one run of a mod has added to the game, and how much of each quota that takes. */
class Scope {
  /** For each handle that `own` gave out, what it runs. */
  private readonly owned = new Map<Dispose, Dispose[]>();
  private readonly counts = new Map<string, number>();
  private ended = false;

  constructor(private readonly onError: (error: unknown) => void) {}

  own(cleanUp: Dispose): Dispose {
    const handle = (): void => {
      const steps = this.owned.get(handle) ?? [];
      this.owned.delete(handle);
      for (const step of steps) {
        try {
          step();
        } catch (error) {
          this.onError(error);
        }
      }
    };
    this.owned.set(handle, [cleanUp]);
    if (this.ended) handle();
    return handle;
  }

  /** Owns `cleanUp`, unless it is a handle already, and runs `next` after it. */
  ownThen(cleanUp: Dispose, next: Dispose): Dispose {
    const handle = this.owned.has(cleanUp) ? cleanUp : this.own(cleanUp);
    const steps = this.owned.get(handle);
    if (steps) steps.push(next);
    else next();
    return handle;
  }

  reserve(what: string, max: number, count: number): Dispose {
    const total = (this.counts.get(what) ?? 0) + count;
    if (total > max) fail("over-quota", `A mod may have at most ${max} ${what}.`);
    this.counts.set(what, total);
    return () => {
      this.counts.set(what, this.counts.get(what)! - count);
      count = 0;
    };
  }

  /** Takes everything away, the newest first. */
  end(): void {
    this.ended = true;
    for (const handle of [...this.owned.keys()].reverse()) handle();
  }
}

/** How a run reaches the lifecycle that started it. */
export interface RunOwner {
  report(fault: Fault): void;
  stop(fault: Fault): void;
  hostError(what: string, error: unknown): void;
}

/** One run of a mod, from its start to its stop. */
export class Run implements RunningMod {
  readonly id: string;
  readonly version: string;
  readonly scope: Scope;
  readonly account: Account;
  alive = true;
  /** While it is, any failure stops it. */
  starting = true;
  /** While its script, as it starts, awaits WebAssembly. Hooks pass it by meanwhile. */
  waiting = false;
  /** Absent without a script, and after the stop. */
  sandbox: Sandbox | undefined;
  fuelUsed = 0;
  place: Placer = withShortStack;

  constructor(
    readonly manifest: Manifest,
    readonly files: ReadonlyMap<string, Uint8Array>,
    readonly rank: number,
    private readonly granted: ReadonlySet<string>,
    private readonly owner: RunOwner,
    limits: Limits,
  ) {
    this.id = manifest.id;
    this.version = manifest.version;
    this.scope = new Scope((error) => owner.hostError(`Cleaning up after "${this.id}"`, error));
    this.account = new Account(limits);
  }

  has(permission: string): boolean {
    return this.granted.has(permission);
  }

  require(permission: string): void {
    if (this.granted.has(permission)) return;
    const remedy = this.manifest.permissions.includes(permission)
      ? "The mod asks for it, but the game has not granted it."
      : `Add "${permission}" to "permissions" in mod.json.`;
    fail("not-permitted", `"${this.id}" needs the permission "${permission}" for this. ${remedy}`);
  }

  charge(fuel: number): void {
    if (!(fuel > 0)) return;
    const units = Math.min(Math.ceil(fuel), 2 ** 31);
    if (this.sandbox?.running) return this.sandbox.billing.charge(units);
    this.account.balance -= units;
    this.fuelUsed += units;
  }

  own(cleanUp: Dispose): Dispose {
    return this.scope.own(cleanUp);
  }

  report(fault: Fault): void {
    if (this.alive) this.owner.report(fault);
  }

  stop(fault: Fault): void {
    if (this.alive) this.owner.stop(fault);
  }
}
