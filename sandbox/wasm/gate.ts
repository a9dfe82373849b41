/** Every passage between a mod's script and its modules. Fuel changes hands here, and traps become errors. */
import type { Handle } from "../engine/exports.js";
import { JS_TAG } from "../engine/pinned.js";
import { GuestError, isStackOverflow, ModyardError } from "../errors.js";
import type { Port } from "../extras/extra.js";
import { OUT_OF_FUEL } from "../fault.js";
import { hostStack } from "../host-stack.js";
import { Slot } from "../mailbox.js";
import type { Memories } from "./memories.js";
import type { Module } from "./module.js";
import { functionName } from "./outline.js";
import { accessPrice, FRACTION_BITS, FUEL, FUNCTION_BITS, GAUGE, STACK_BYTES } from "./prices.js";
import type { Callable, Func, Things } from "./things.js";

const [FUEL_LOW, FUEL_HIGH] = [GAUGE.fuel >> 2, (GAUGE.fuel >> 2) + 1];
const [RUNNING, STACK_LEFT] = [GAUGE.frame >> 2, (GAUGE.frame >> 2) + 1];
const [PRICE_LOW, PRICE_HIGH] = [GAUGE.accessPrice >> 2, (GAUGE.accessPrice >> 2) + 1];
/** After so many calls, V8 compiles glue for a function's signature. */
const HOT_CALLS = 1_000;
/** A byte of the engine's C stack stands for about this many of the platform's. */
const STACK_RATIO = 4;

/** Platforms word traps in their own ways, and a mod must see the same on each. */
const TRAPS: [RegExp, string][] = [
  [/unreachable/i, "unreachable"],
  [/by zero/i, "divide by zero"],
  [/unrepresentable|overflow|conversion|trunc/i, "integer overflow"],
  [/null|signature/i, "null function or function signature mismatch"],
  [/table|element|indirect/i, "table index is out of bounds"],
  [/bounds/i, "memory access out of bounds"],
];

export const trapOf = ({ message }: Error): string =>
  TRAPS.find(([words]) => words.test(message))?.[1] ?? "trap";

/** Unwinds a module's frames when the script has thrown. The exception waits in the engine meanwhile. */
export class Unwinding {
  constructor(readonly exception: Handle) {}
}

export class Gate {
  /** The guest's function that calls an import. */
  callImport: Handle = 0;
  /** How many entries into modules are under way. */
  depth = 0;
  /** Said with the next trap, since a program that is refused memory usually just aborts. */
  hint = "";
  /** Counts calls into the engine that have not returned. One that never does has ended the engine. */
  private inEngine = 0;
  private stackLeft = STACK_BYTES;
  private fuelAtEntry = 0;
  private readonly hotSignatures = new Set<string>();

  constructor(
    private readonly port: Port,
    private readonly things: Things,
    private readonly memories: Memories,
    private readonly modules: readonly Module[],
  ) {}

  /** Calls a module's function with the values in the buffer, and leaves its results there. */
  call(func: Func): void {
    const { things, port, inEngine } = this;
    const { parameters, results, signature } = func;
    port.billing.spend(FUEL.crossing + signature.length);
    if (signature.includes("v")) throw new GuestError("TypeError", "A script cannot pass or take a v128.");
    if (++func.calls === HOT_CALLS && !this.hotSignatures.has(signature)) {
      this.hotSignatures.add(signature);
      port.billing.charge(FUEL.signature);
    }
    const values: unknown[] = [];
    for (let i = 0; i < parameters.length; i++) values.push(things.read(parameters[i]!, i));
    let returned: unknown;
    const end = func.label && port.profile?.(func.label);
    this.enter(0);
    const fuel = this.fuelAtEntry;
    this.depth++;
    try {
      returned = func.call(...values);
    } catch (error) {
      if (this.inEngine !== inEngine) throw error;
      const trap = this.explain(error);
      this.leave();
      throw trap;
    } finally {
      this.depth--;
    }
    this.leave();
    if (end) end({ fuelUsed: fuel - port.billing.fuelLeft() });
    if (results.length === 1) things.write(results, 0, returned);
    else for (let i = 0; i < results.length; i++) things.write(results[i]!, i, (returned as unknown[])[i]);
  }

  /** Makes a function of the host's fit for a module to call: it runs on the engine's meter. */
  outside<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
    return (...args) => {
      const { words } = this.port.machine;
      const [running, outerStack] = [words[RUNNING]!, this.stackLeft];
      const stackUsed = (outerStack - (this.stackLeft = words[STACK_LEFT]!)) / STACK_RATIO;
      this.leave();
      hostStack.bytes += stackUsed;
      this.inEngine++;
      try {
        this.port.billing.spend(FUEL.crossing);
        const result = work(...args);
        this.inEngine--;
        return result;
      } catch (error) {
        if (error instanceof Unwinding || error instanceof ModyardError) this.inEngine--;
        throw error;
      } finally {
        hostStack.bytes -= stackUsed;
        this.enter(running);
        this.stackLeft = outerStack;
      }
    };
  }

  /** The function that a module imports in place of the script's own, which the guest knows as `id`. */
  scriptImport(id: number, signature: string): Callable {
    const { things, port } = this;
    const { machine } = port;
    const [parameters, results] = signature.split(":") as [string, string];
    return this.outside((...values) => {
      for (let i = 0; i < parameters.length; i++) things.write(parameters[i]!, i, values[i]);
      machine.mailbox[Slot.Target] = id;
      const returned = machine.call(this.callImport, 0);
      if (machine.tagOf(returned) === JS_TAG.EXCEPTION) throw new Unwinding(returned);
      machine.free(returned);
      return results.length > 1
        ? [...results].map((type, i) => things.read(type, i))
        : results && things.read(results, 0);
    });
  }

  /** Runs a function that is to stop at its first instruction. No module's code may be relying on the gauges. */
  withoutFuel(call: () => void): void {
    this.port.machine.words[FUEL_HIGH] = -1;
    try {
      call();
    } catch {
      // The trap is the purpose.
    }
  }

  private enter(running: number): void {
    const { words, meter } = this.port.machine;
    const fuel = (this.fuelAtEntry = meter.getFuel());
    words[FUEL_LOW] = fuel << FRACTION_BITS;
    words[FUEL_HIGH] = fuel >> (32 - FRACTION_BITS);
    words[RUNNING] = running;
    words[STACK_LEFT] = this.stackLeft;
    words[PRICE_LOW] = accessPrice(this.memories.bytes);
    words[PRICE_HIGH] = 0;
  }

  /** A toll that could not be paid was for work that was not done, so it leaves the mod only just short. */
  private leave(): void {
    const { words } = this.port.machine;
    const high = words[FUEL_HIGH]!;
    const left = high < 0 ? -1 : (high << (32 - FRACTION_BITS)) | (words[FUEL_LOW]! >>> FRACTION_BITS);
    this.port.billing.charge(Math.max(this.fuelAtEntry - left, 0));
  }

  private explain(error: unknown): unknown {
    const { words } = this.port.machine;
    const overflowed = isStackOverflow(error) || words[STACK_LEFT]! < 0;
    if (error instanceof Unwinding || error instanceof ModyardError) return error;
    if (error instanceof TypeError)
      return new GuestError("TypeError", "A script cannot pass or take a v128.");
    if (!overflowed && !(error instanceof WebAssembly.RuntimeError)) return error;
    if (words[FUEL_HIGH]! < 0) return new ModyardError(OUT_OF_FUEL.code, OUT_OF_FUEL.message);
    const running = words[RUNNING]!;
    const outline = this.modules[running >>> FUNCTION_BITS]?.outline;
    const name = outline
      ? functionName(outline, running & (2 ** FUNCTION_BITS - 1)).slice(0, 200)
      : "a module";
    if (overflowed)
      return new GuestError("RangeError", `WebAssembly recursed too deeply, in ${name}.`, "stack-overflow");
    const { hint } = this;
    this.hint = "";
    return new GuestError("RuntimeError", `${trapOf(error as Error)} in ${name}${hint}`);
  }
}
