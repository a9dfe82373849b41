/**
 * Loading in a copy of an instance, which may be on another thread. The engine is deterministic, so until a script
 * reaches out of it, the copy does just what the instance would, for the same fuel.
 */
import type { Image } from "./engine/image.js";
import { EngineStop, type Machine } from "./engine/machine.js";
import { restore, snapshotOf, startMachine } from "./engine/snapshot.js";
import type { ExtraHost } from "./extras/extra.js";
import type { Fault } from "./fault.js";
import type { Sandbox } from "./instance.js";
import { Interpreter, type InterpreterOptions, type Rehearsed, type Result } from "./interpreter.js";
import { Modules } from "./modules.js";
import type { Sources } from "./sources.js";

/** An instance between two calls, and the `load` that it is to do next, as data that can be sent to a worker. */
export interface Scene extends Pick<InterpreterOptions, "limits" | "marginFuel"> {
  image: Image;
  nowMs: number;
  apiNames: string[];
  loaded: Modules["loaded"];
  file: string;
  evaluate: boolean;
  fuel: number;
}

const REACHED_OUT: Fault = { code: "", message: "" };
/** Every mod's start pays for a trial, so neither this error's stack nor the room for a snapshot is made anew. */
const STOP = /* @__PURE__ */ new EngineStop("dropped");
let room: Uint8Array | undefined;
let stage: Machine | undefined;

/** Has no game behind it, and gives up when the script needs one. */
class Understudy extends Interpreter {
  private evaluating = false;

  /** Gives nothing if it had to give up. */
  attempt(file: string, evaluate: boolean, fuel: number): Result | undefined {
    this.evaluating = evaluate;
    const result = this.load(file, evaluate, fuel);
    return this.crash === REACHED_OUT ? undefined : result;
  }

  onCall(): never {
    this.crash = REACHED_OUT;
    throw STOP;
  }

  /** An `import()` would change the modules, which a trial shares with the real instance. */
  override loadModule(name: string): ReturnType<Interpreter["loadModule"]> {
    return this.evaluating ? this.onCall() : super.loadModule(name);
  }

  protected invoke(): void {}

  protected afterCalls(): void {}
}

/** Whether the compiled script would use more than `fuel` before it first reaches out. It leaves no trace. */
export function runsLong(sandbox: Sandbox, file: string, fuel: number): boolean {
  const { machine, image } = sandbox;
  const before = snapshotOf(machine, image.heapStart, (room ??= new Uint8Array(2 ** 20)));
  const understudy = (machine.owner = new Understudy(sandbox.options, sandbox.modules));
  understudy.attach(machine, image);
  const result = understudy.attempt(file, true, fuel);
  machine.owner = sandbox;
  restore(machine, before);
  return result !== undefined && result.fuelUsed > fuel;
}

export function sceneOf(sandbox: Sandbox, file: string, evaluate: boolean, fuel: number): Scene {
  const { machine, image, modules, options } = sandbox;
  return {
    image: { ...image, ...snapshotOf(machine, image.heapStart) },
    limits: options.limits,
    marginFuel: options.marginFuel,
    nowMs: sandbox.nowMs(),
    apiNames: options.api.map(([name]) => name),
    loaded: modules.loaded,
    file,
    evaluate,
    fuel,
  };
}

/** A browser has room for few memories, and the game's thread cannot collect a worker's, so a worker keeps to one. */
async function stageFor(image: Image, heapLimit: number, owner: Understudy): Promise<Machine> {
  if (stage?.heapLimit !== heapLimit) return (stage = await startMachine(image, heapLimit, 0, owner));
  stage.owner = owner;
  stage.bytes.fill(0);
  if (!restore(stage, image)) throw new RangeError("its memory cannot grow");
  return stage;
}

/** One at a time. Gives nothing where only the real instance can tell the outcome. */
export async function rehearse(
  { image, limits, marginFuel, nowMs, apiNames, loaded, file, evaluate, fuel }: Scene,
  sources: Sources,
  linkerFor: ExtraHost["linkerFor"],
): Promise<Rehearsed | undefined> {
  const modules = await Modules.create(sources, apiNames, limits, linkerFor);
  for (const [name, code] of loaded) modules.noteLoaded(name, code);
  const understudy = new Understudy({ limits, marginFuel, nowMs: () => nowMs }, modules);
  understudy.attach(await stageFor(image, limits.memoryMiB * 2 ** 20, understudy), image);
  const result = understudy.attempt(file, evaluate, fuel);
  // These two can be this thread's failing: its stack may be smaller than the game's.
  if (!result || /^(stack-overflow|engine-failure)$/.test(understudy.crash?.code ?? "")) return undefined;
  const memory = result.fault ? undefined : snapshotOf(understudy.machine, image.heapStart);
  return { evaluate, fuel, result, memory, loaded: modules.loaded };
}
