import type { Dispose } from "../../../../sandbox/capability.js";
import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import { fail } from "../../../errors.js";
import type { Limits } from "../../../limits.js";
import { type Path, quote } from "../../../kernel/text/index.js";
import { compileSource, firstError } from "../check.js";
import type { Compiled } from "../compile/compile.js";
import type { Language } from "../language/language.js";
import type {
  RuleEvents,
  RuleLoad,
  RuleOptions,
  RuleOrigin,
  RuleOutput,
  RuleOverride,
  RulePool,
  RuleState,
} from "../rules.js";
import { Changes } from "./changes.js";
import { stepUpTo, timeOf } from "./decimal.js";
import { FactStore } from "./fact-store.js";
import { FactHandle, OutputHandle } from "./handles.js";
import { keyOf, type Layer, Layers } from "./layers.js";
import { checkRange, checkSeed, settled } from "./options.js";
import { checkState, type SavedState } from "./saved-state.js";
import { firedIn, type Occurrence, occurrenceOf } from "./values.js";
import { type SavedWorld, World } from "./world.js";

type Listeners = { [Name in keyof RuleEvents]: readonly ((event: RuleEvents[Name]) => void)[] };

const GAME_RANK = -1;
const nameOf = ({ mod, file }: RuleOrigin): string => `${mod ?? ""}:${file}`;

/** `Rules`, for a host and without one. */
export class Engine {
  readonly stepSeconds: number;
  readonly store: FactStore;
  readonly layers: Layers;
  private readonly changes: Changes;
  private readonly handles = new Map<string, OutputHandle>();
  private readonly listeners: Listeners = {
    step: [],
    change: [],
    wave: [],
    message: [],
    sound: [],
    pool: [],
  };
  /** What `restore` was given for files that are not loaded yet. */
  private awaited = new Map<string, SavedWorld>();
  private seed: number;
  private clock = 0;
  private rebindAfterStep = false;
  private hasEmitters = false;
  private closed = false;

  constructor(
    private readonly core: CoreInstance,
    readonly language: Language,
    private readonly limits: Limits,
    options: RuleOptions,
  ) {
    ({ stepSeconds: this.stepSeconds, seed: this.seed } = settled(options));
    this.store = new FactStore(language.facts);
    this.layers = new Layers(language.modules);
    this.changes = new Changes(this.layers);
  }

  get time(): number {
    return timeOf(Math.max(0, this.store.now - 1), this.stepSeconds);
  }

  load(name: string, source: string | Uint8Array): RuleLoad {
    const { compiled, diagnostics } = compileSource(source, this.language, this.limits, {
      stepSeconds: this.stepSeconds,
    });
    if (compiled) this.add(compiled, { file: name }, GAME_RANK);
    const error = compiled ? undefined : firstError(diagnostics);
    return error
      ? { ok: false, reason: error.code, message: error.message, diagnostics }
      : { ok: true, diagnostics };
  }

  unload(name: string): void {
    this.remove({ file: name });
  }

  add(compiled: Compiled, origin: RuleOrigin, rank: number, meter?: Layer["meter"]): void {
    if (this.closed) fail("closed", "These rules were closed.");
    const world = new World(this.core, compiled, this.store, this.seed);
    this.begin(world, origin);
    this.swap(origin, { origin, rank, world, meter });
  }

  remove(origin: RuleOrigin): void {
    this.swap(origin, undefined);
  }

  set(facts: object): void {
    for (const [name, value] of Object.entries(facts)) {
      if (value !== undefined) this.store.set(this.language.facts.get(name), value);
    }
  }

  fact(name: string): FactHandle {
    return new FactHandle(this.store, this.language.facts.get(name));
  }

  get(...path: Path): unknown {
    return this.layers.valueOf(this.layers.stackAt(path));
  }

  output(...path: Path): OutputHandle {
    const key = keyOf(path);
    if (!this.handles.has(key)) this.handles.set(key, new OutputHandle(this.core, this.layers, path));
    return this.handles.get(key)!;
  }

  outputs(): RuleOutput[] {
    return [...this.layers.stacks.values()].map((stack) => this.layers.describe(stack));
  }

  overrides(): RuleOverride[] {
    return this.layers.overrides();
  }

  watch<Name extends keyof RuleEvents>(name: Name, listener: (event: RuleEvents[Name]) => void): Dispose {
    const listeners = this.listeners as Record<string, readonly unknown[]>;
    if (!Object.hasOwn(listeners, name))
      fail(
        "bad-option",
        `Rules have no event ${quote(String(name))}, only ${Object.keys(listeners).join(", ")}.`,
      );
    const own = (event: RuleEvents[Name]): void => listener(event);
    listeners[name] = [...listeners[name]!, own];
    return () => void (listeners[name] = listeners[name]!.filter((other) => other !== own));
  }

  step(): void {
    const layers = this.layers.all;
    for (let i = 0; i < layers.length; i++) layers[i]!.world.step();
    this.store.advance();
    const { step, change, pool } = this.listeners;
    if (this.rebindAfterStep || this.hasEmitters || step.length + change.length + pool.length > 0)
      this.afterStep();
  }

  advance(seconds: number, mostSteps = Infinity): void {
    checkRange("seconds", seconds, 0, Number.MAX_SAFE_INTEGER);
    this.clock = Math.max(this.clock, this.time) + seconds;
    for (let i = 0; i < mostSteps && this.store.now <= stepUpTo(this.clock, this.stepSeconds); i++)
      this.step();
  }

  reset(seed = this.seed): void {
    this.seed = checkSeed(seed);
    this.clock = 0;
    this.store.rewind();
    this.restart([]);
  }

  save(): RuleState {
    const { stepSeconds, seed, clock, store } = this;
    const files = new Map([
      ...this.awaited,
      ...this.layers.all.map(({ origin, world }) => [nameOf(origin), world.save()] as const),
    ]);
    return structuredClone({
      format: 1,
      stepSeconds,
      seed,
      steps: store.now,
      clock,
      facts: store.save(),
      files: [...files],
    } satisfies SavedState);
  }

  restore(state: RuleState): void {
    const { seed, steps, clock, facts, files } = checkState(state, this.stepSeconds);
    this.seed = seed;
    this.clock = clock;
    this.store.restore(facts, steps);
    this.restart(files);
  }

  close(): void {
    this.closed = true;
    for (const { origin } of this.layers.all) this.remove(origin);
  }

  private begin(world: World, origin: RuleOrigin): void {
    const saved = this.awaited.get(nameOf(origin));
    this.awaited.delete(nameOf(origin));
    if (saved) world.restore(saved);
    else world.preview();
    this.rebindAfterStep ||= saved !== undefined;
  }

  private restart(saved: [string, SavedWorld][]): void {
    this.awaited = new Map(saved);
    for (const { world, origin } of this.layers.all) {
      world.reset(this.seed);
      this.begin(world, origin);
    }
    this.rebind();
    this.announceChanges();
  }

  private swap(origin: RuleOrigin, layer: Layer | undefined): void {
    const old = this.layers.all.find((other) => nameOf(other.origin) === nameOf(origin));
    this.layers.replace(old, layer);
    old?.world.free();
    this.hasEmitters = this.layers.all.some(({ world, meter }) => meter || world.compiled.firings.size > 0);
    this.rebind();
    if (!this.closed) this.announceChanges();
  }

  private rebind(): void {
    for (const handle of this.handles.values()) handle.bind();
  }

  /** Everything is read before any listener runs, since one may load a file or step again. */
  private afterStep(): void {
    const { time } = this;
    if (this.rebindAfterStep) this.rebind();
    this.rebindAfterStep = false;
    const occurrences = this.layers.all.flatMap(({ world, origin, meter }): Occurrence[] => {
      const fired = firedIn(world);
      return fired
        .slice(0, meter?.(fired.length))
        .map((emitter) => occurrenceOf(world, emitter, origin, time));
    });
    this.announceChanges();
    for (const { kind, event } of occurrences) this.emit(kind, event);
    this.emit("step", { time });
  }

  private announceChanges(): void {
    const { change, pool } = this.listeners;
    const outputs = change.length + pool.length > 0 ? this.changes.collect() : [];
    if (outputs.length === 0) return;
    const { time } = this;
    const pools = outputs.filter(({ path }) => this.layers.isPool(path));
    this.emit("change", { time, outputs });
    for (const { path, value } of pools) this.emit("pool", { time, path, ...(value as RulePool) });
  }

  private emit<Name extends keyof RuleEvents>(name: Name, event: RuleEvents[Name]): void {
    for (const listener of this.listeners[name]) listener(event);
  }
}
