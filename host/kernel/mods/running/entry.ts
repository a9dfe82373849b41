import { type Fault, FaultError } from "../../../../sandbox/fault.js";
import { Sandbox } from "../../../../sandbox/instance.js";
import { ModyardError } from "../../../errors.js";
import { initHook, unloadHook } from "../../hooks/built-in.js";
import { Bridge } from "../bridge/bridge.js";
import type { Grant, ModStatus } from "../host.js";
import { compileAhead, startAhead, surveyAhead } from "../offloading/ahead.js";
import type { Manifest } from "../reading/manifest.js";
import type { ModPackage } from "../reading/package.js";
import { settling } from "./answers.js";
import { placerOf } from "./placing.js";
import { Run, type RunOwner } from "./run.js";
import { createSandbox, loadingFuel } from "./script.js";
import type { Services } from "./services.js";

/** One mod's place in a host, through all its runs. */
export class Entry implements RunOwner {
  state: ModStatus["state"] = "refused";
  fault: Fault | undefined;
  /** From the start of a run until all that it added is gone. */
  run: Run | undefined;
  restarts = 0;
  /** Whether all that it lacks is a dependency. A mod can throw any code, so `fault` cannot tell. */
  waiting = false;
  private granted: string[] = [];
  private fuel = 0;
  private memoryBytes = 0;

  constructor(
    public mod: ModPackage,
    public grant: Grant,
    public rank: number,
    private readonly services: Services,
    /** Called when a run has failed, before what it added is taken away. */
    private readonly onFailure: (entry: Entry) => void,
  ) {}

  get id(): string {
    return this.mod.id;
  }

  status(): ModStatus {
    const { id, state, run, fault } = this;
    const { manifest } = this.mod;
    return {
      id,
      state,
      ...(manifest && { manifest }),
      granted: [...this.granted],
      ...(fault && { fault }),
      fuel: run?.fuelUsed ?? this.fuel,
      memoryBytes: run?.sandbox?.heapBytes ?? this.memoryBytes,
    };
  }

  refuse(fault: Fault): void {
    this.waiting = fault.code === "missing-dependency";
    this.report(fault);
    this.become("refused");
  }

  /** Starts a run. The mod is `stopped` afterwards if that failed. */
  async start(): Promise<void> {
    const { services } = this;
    const { supervisor, extensions, pacer } = services;
    const manifest = this.mod.manifest!;
    this.granted = this.grantedOf(manifest);
    this.waiting = false;
    this.fault = undefined;
    const run = (this.run = new Run(
      manifest,
      this.mod.files,
      this.rank,
      new Set(this.granted),
      this,
      services.limits,
    ));
    try {
      run.account.openForLoading(supervisor.period);
      if (manifest.main !== undefined) {
        run.place = placerOf(await surveyAhead(this.mod, services));
        const bridge = new Bridge(run, services);
        run.sandbox = await createSandbox(
          this.mod,
          services,
          (target, text) => bridge.serve(target, text),
          (work) => this.later(run, work),
          extensions.reduce<typeof Sandbox.create>(
            (create, extension) => (options) => extension.sandbox?.(run, options, create) ?? create(options),
            Sandbox.create,
          ),
        );
      }
      for (const extension of extensions) if (run.alive) await extension.prepare?.(run);
      const fuel = loadingFuel(services.limits, run.sandbox?.compilingFuel);
      if (run.sandbox) await compileAhead(run.sandbox, this.mod, fuel, services);
      await pacer.step("compiling", () => {
        run.account.openForLoading(supervisor.period, fuel);
        if (manifest.main !== undefined) supervisor.load(run, manifest.main, false);
      });
      run.account.openForLoading(supervisor.period, loadingFuel(services.limits, run.sandbox?.decodingFuel));
      if (run.sandbox) await startAhead(run.sandbox, this.mod, run.account.budget(), services);
      const steps = this.begin(run);
      for (let payload: unknown[] = []; ;) {
        const next = await pacer.step("starting", () => steps.next(payload));
        if (next.done) break;
        payload = await next.value;
      }
    } catch (error) {
      run.stop(this.faultOf(error));
    }
  }

  /** In one go, so that no tick finds the mod half started, unless it yields work that the script awaits. */
  private *begin(run: Run): Generator<Promise<unknown[]>, void, unknown[]> {
    const { supervisor, extensions, hooks } = this.services;
    if (run.manifest.main !== undefined) supervisor.load(run, run.manifest.main, true);
    yield* this.awaitBackground(run);
    for (const extension of extensions) if (run.alive) extension.started?.(run);
    hooks.fireFor(run, initHook);
    yield* this.awaitBackground(run);
    if (!run.alive) return;
    run.starting = false;
    run.account.close();
    this.become("running");
  }

  private *awaitBackground(run: Run): Generator<Promise<unknown[]>, void, unknown[]> {
    for (let work; run.alive && (work = run.sandbox?.background.shift());) {
      run.waiting = true;
      const payload = yield work;
      run.waiting = false;
      this.services.supervisor.call(
        run,
        settling(payload),
        { label: "(load)", origin: { file: run.manifest.main } },
        false,
      );
    }
  }

  private later(run: Run, work: Promise<unknown[]>): void {
    if (run.starting) run.sandbox!.background.push(work);
    else this.services.answers.expect(run, "WebAssembly", work, () => undefined);
  }

  /** Ends the run in good order: the mod gets its unload hook. */
  finish(): void {
    const { run } = this;
    if (run?.alive) {
      run.account.close();
      for (const extension of this.services.extensions) extension.unloading?.(run);
      this.services.hooks.fireFor(run, unloadHook);
    }
    this.tearDown();
  }

  report(fault: Fault): void {
    this.fault = Object.fromEntries(
      Object.entries(fault).filter(([, value]) => value !== undefined),
    ) as Fault;
    this.services.events.emit("fault", { mod: this.id, ...this.fault });
  }

  /** Its code may be running, in which case what it added goes when that has returned. */
  stop(fault: Fault): void {
    if (this.run) this.run.alive = false;
    this.state = "stopped";
    this.report(fault);
    this.services.supervisor.whenQuiet(() => {
      this.onFailure(this);
      this.tearDown();
      this.become("stopped");
    });
  }

  hostError(what: string, error: unknown): void {
    this.services.events.hostError(what, error);
  }

  private grantedOf(manifest: Manifest): string[] {
    const offered = typeof this.grant === "function" ? this.grant(manifest) : this.grant;
    return manifest.permissions.filter(
      (name) => offered === "all" || (Array.isArray(offered) && offered.includes(name)),
    );
  }

  private become(state: ModStatus["state"]): void {
    this.state = state;
    this.services.events.emit("state", { mod: this.id, state });
  }

  private tearDown(): void {
    const { run } = this;
    if (!run) return;
    ({ fuel: this.fuel, memoryBytes: this.memoryBytes } = this.status());
    this.run = undefined;
    run.alive = false;
    run.scope.end();
    run.sandbox = undefined;
  }

  private faultOf(error: unknown): Fault {
    if (error instanceof FaultError) return error.fault;
    if (error instanceof ModyardError) return { code: error.code, message: error.message };
    this.hostError(`Starting "${this.id}"`, error);
    return { code: "host-error", message: "The game failed while starting the mod." };
  }
}
