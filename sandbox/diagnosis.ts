import { FUEL } from "./billing.js";
import type { Image } from "./engine/image.js";
import type { Handle } from "./engine/exports.js";
import { EngineStop, type Machine } from "./engine/machine.js";
import { isStackOverflow } from "./errors.js";
import { classify, type Fault, OUT_OF_FUEL, type Place, traceOf } from "./fault.js";
import { MAX_PART_CHARS, PART_SEPARATOR } from "./mailbox.js";
import type { Modules } from "./modules.js";
import type { ThrowSites } from "./throw-sites.js";

/** Reading an error can run the mod's getters, so it has a budget of its own. */
const DESCRIBE_FUEL = 60_000;

/** Turns what went wrong in one instance into a fault with a place. */
export class Diagnosis {
  /** The engine carries only the message of a refused import. */
  importFault: Fault | undefined;
  /** Where the fuel ran out. In an async function the engine makes no error that would tell. */
  interruptedAt: Place | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly image: Image,
    private readonly modules: Modules,
    private readonly sites: ThrowSites,
  ) {}

  /** For a value that the script threw, or rejected a promise with. */
  ofThrown(thrown: Handle): Fault {
    const outOfFuel = this.machine.meter.getFuel() < 0;
    if (outOfFuel && this.interruptedAt?.file) return { ...this.interruptedAt, ...OUT_OF_FUEL };
    const [code = "", name = "", message = "something that cannot be read", stack = ""] =
      this.describe(thrown);
    if (message === this.importFault?.message) return this.importFault;
    const fault = outOfFuel ? OUT_OF_FUEL : classify(code, name, message);
    const place = this.trace(stack);
    const site = place.file ? undefined : this.sites.errorAt(thrown);
    return { ...(site ? this.placeOf(site) : place), ...fault };
  }

  noteInterrupt(): void {
    if (this.interruptedAt) return;
    // Reading the stack can run the mod's code, which may be interrupted too.
    this.interruptedAt = {};
    this.interruptedAt = this.placeOf(0);
  }

  /** For an exception that passed through the engine, which is now beyond use. */
  ofCrash(error: unknown): Fault {
    return { ...this.lastPlace(error), ...this.causeOf(error) };
  }

  private causeOf(error: unknown): Fault {
    if (error instanceof EngineStop)
      return { code: "out-of-memory", message: "The script filled its memory." };
    if (error instanceof WebAssembly.RuntimeError && this.machine.meter.getFuel() < 0) {
      return { code: "out-of-fuel", message: "The script ran out of fuel inside a built-in function." };
    }
    if (isStackOverflow(error)) {
      return {
        code: "stack-overflow",
        message: "The script recursed too deeply inside a built-in function.",
      };
    }
    return { code: "engine-failure", message: `The engine failed: ${String(error)}` };
  }

  /** The dead engine's frames are still on its stack, so one last metered call can often list them. */
  private lastPlace(error: unknown): Place {
    const fuel = this.machine.meter.getFuel();
    try {
      this.machine.meter.setFuel(DESCRIBE_FUEL);
      if (error instanceof EngineStop) this.machine.c.free(this.image.reserve);
      return this.placeOf(0);
    } catch {
      return {};
    } finally {
      this.machine.meter.setFuel(fuel);
    }
  }

  /** Where an error was made; given 0, where the script stands now. */
  private placeOf(error: Handle): Place {
    return this.trace(this.describe(error)[3] ?? "");
  }

  private trace(stack: string): Place {
    return traceOf(stack, (file) => this.modules.isOwnFile(file));
  }

  private describe(thrown: Handle): string[] {
    const { machine } = this;
    const fuel = machine.meter.getFuel();
    machine.meter.setFuel(DESCRIBE_FUEL);
    const result = machine.call(this.image.entries.describe, thrown);
    const again = machine.thrownBy(result);
    const text = machine.textOf(result);
    machine.free(again || result);
    machine.meter.setFuel(fuel - (DESCRIBE_FUEL - machine.meter.getFuel()) - FUEL.error);
    return text === undefined ? [] : text.slice(0, 4 * MAX_PART_CHARS + 3).split(PART_SEPARATOR);
  }
}
