import { GuestError } from "../errors.js";
import type { Port } from "../extras/extra.js";
import { Refusal, within } from "./binary.js";
import type { Memories } from "./memories.js";
import { type Outline, outlineOf } from "./outline.js";
import { FUEL, FUNCTION_BITS } from "./prices.js";
import { rewrite } from "./rewrite.js";
import { either, type Work } from "./work.js";

/** V8 never forgets a signature, so those of all of a mod's modules are bounded. */
const MOST_SIGNATURES = 4_096;
const MOST_TAGS = 2 ** (31 - FUNCTION_BITS);
const STATES_PER_UNIT = 4;

/** Pays for work that is done at once. Work in the background is bounded by the limits instead. */
export type Pay = (fuel: number) => void;

/** One compiled form of a module. */
export interface Build {
  compiled: WebAssembly.Module;
  /** What it costs to have the platform compile every function, until that has been done. */
  warmingFuel: number | undefined;
}

/** A valid module. It is built for a memory on top, for one that must be checked, or for both. */
export class Module {
  onTop: Build | undefined;
  checked: Build | undefined;

  constructor(
    readonly outline: Outline,
    readonly bytes: number,
    readonly tag: number,
  ) {}
}

/** Compiles one mod's modules, within its limits. */
export class Compiler {
  /** By tag. One that failed to compile leaves a gap. */
  readonly modules: Module[] = [];
  private count = 0;
  private bytes = 0;
  private topIsPromised = false;
  private readonly signatures = new Set<string>();

  constructor(
    private readonly port: Port,
    private readonly memories: Memories,
  ) {}

  /** Counts a module against the mod's limits. */
  admit(bytes: number): void {
    const { wasmBytes, wasmModules } = this.port.limits;
    const refuse = (why: string): never => {
      throw new GuestError(
        "CompileError",
        `The mod would have compiled ${why}. Compile a module once, and keep it.`,
        "over-quota",
      );
    };
    if (this.bytes + bytes > wasmBytes)
      refuse(`${this.bytes + bytes} bytes of WebAssembly, and the limit (wasmBytes) is ${wasmBytes}`);
    if (this.count >= wasmModules)
      refuse(`more modules than the limit (wasmModules), which is ${wasmModules}`);
    this.bytes += bytes;
    this.count++;
  }

  /** Throws a Refusal. The rewriter goes first, since its limits also keep the platform's validator quick. */
  *check(
    bytes: Uint8Array<ArrayBuffer>,
    pay: Pay,
    tag = 0,
  ): Work<[Module, Uint8Array<ArrayBuffer>, number, boolean]> {
    pay(bytes.length * FUEL.readByte);
    const outline = outlineOf(bytes);
    const unknown = new Set(outline.signatures.filter((signature) => !this.signatures.has(signature)));
    within(
      this.signatures.size + unknown.size,
      MOST_SIGNATURES,
      "signatures, with those of the mod's other modules",
    );
    for (const signature of unknown) this.signatures.add(signature);
    const module = new Module(outline, bytes.length, tag);
    const { top, topIsFree } = this.memories;
    const onTop =
      outline.memories.length > 0 &&
      !this.topIsPromised &&
      (topIsFree || (!!top && outline.imported.memory > 0));
    const made = yield* this.rewrite(module, onTop, pay);
    try {
      yield* either<unknown>(
        () => WebAssembly.validate(bytes) || new WebAssembly.Module(bytes),
        () => WebAssembly.compile(bytes),
      );
    } catch (error) {
      const why = (error as Error).message.replace(/^WebAssembly\.\w+\(\): /, "").slice(0, 300);
      throw new Refusal(`The module is not valid WebAssembly: ${why}`);
    }
    return [module, made.bytes, made.states, onTop];
  }

  *compile(bytes: Uint8Array<ArrayBuffer>, pay: Pay): Work<Module> {
    const tag = this.modules.length++;
    const [module, rewritten, states, onTop] = yield* this.check(bytes, pay, tag % MOST_TAGS);
    yield* this.finish(module, onTop, rewritten, states);
    this.topIsPromised ||= onTop;
    return (this.modules[tag] = module);
  }

  /** The form that suits a memory. The checked one suits all. */
  *buildFor(module: Module, onTop: boolean, pay: Pay): Work<Build> {
    const ready = (onTop ? module.onTop : undefined) ?? module.checked;
    if (ready) return ready;
    pay(FUEL.module + module.bytes * FUEL.readByte);
    const { bytes, states } = yield* this.rewrite(module, false, pay);
    return yield* this.finish(module, false, bytes, states);
  }

  private rewrite({ outline, tag }: Module, onTop: boolean, pay: Pay): ReturnType<typeof rewrite> {
    pay(outline.functions.length * FUEL.readFunction + outline.signatures.length * FUEL.request);
    return rewrite({ outline, tag, top: onTop ? this.memories.topStart : undefined });
  }

  private *finish(
    module: Module,
    onTop: boolean,
    bytes: Uint8Array<ArrayBuffer>,
    states: number,
  ): Work<Build> {
    const { outline } = module;
    try {
      const compiled = yield* either(
        () => new WebAssembly.Module(bytes),
        () => WebAssembly.compile(bytes),
      );
      const warmingFuel =
        bytes.length * FUEL.compileByte +
        outline.bodies.length * FUEL.compileFunction +
        states / STATES_PER_UNIT;
      return (module[onTop ? "onTop" : "checked"] = { compiled, warmingFuel });
    } catch (error) {
      throw new Refusal(`The platform cannot compile the module: ${(error as Error).message.slice(0, 300)}`);
    }
  }
}
