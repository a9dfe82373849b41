import { setImmediate } from "node:timers/promises";
import vm from "node:vm";
import type { Image } from "../../../sandbox/engine/image.js";
import { EVAL, type Machine } from "../../../sandbox/engine/machine.js";
import { FaultError } from "../../../sandbox/fault.js";
import type { SandboxOptions } from "../../../sandbox/options.js";
import { HostFunction, RUNTIME_FILE } from "../../../sandbox/mailbox.js";
import { fail } from "../../errors.js";
import { NodeMachine } from "./machine.js";
import { NodeModules } from "./modules.js";

/** By the `Promise` of each mod's context: what takes its unhandled rejections. */
const takers = new WeakMap<object, (reason: unknown) => void>();

function onUnhandled(reason: unknown, promise: Promise<unknown>): void {
  const take = takers.get(promise.constructor);
  if (take) take(reason);
  else if (process.listenerCount("unhandledRejection") === 1) throw reason;
}

/** Runs the mod in `folder`, which starts from `main`, on Node's own engine, where a debugger can see it. It `pauses` before its first line. */
export function debugEngine(
  folder: string,
  main: string,
  pauses = false,
): NonNullable<SandboxOptions["engine"]> {
  if (!vm.SourceTextModule)
    fail("bad-option", "Debugging a mod needs Node's flag --experimental-vm-modules.");
  if (!process.listeners("unhandledRejection").includes(onUnhandled))
    process.on("unhandledRejection", onUnhandled);

  return async ({ seed, sources, nowMs }, owner, modules, later) => {
    const [guest, standIns] = await Promise.all([import("#embedded/guest"), import("#embedded/debugging")]);
    const machine = new NodeMachine(folder, owner);
    const { context } = machine;
    const rejections: unknown[] = [];
    /** The guest ignores the ticket 0, but its jobs run. */
    const wake = (after: Promise<unknown>): void =>
      later(after.catch(() => undefined).then(() => setImmediate([0])));
    const scripts = new NodeModules(modules, sources, folder, context, wake, pauses ? main : undefined);
    const native = (id: HostFunction): unknown => machine.valueOf(machine.newFunction(id));
    Object.assign(context, {
      mailbox: machine.buffer,
      host: native(HostFunction.Call),
      carry: native(HostFunction.Carry),
    });
    const given = {
      seed,
      nowMs,
      nameOf: (url: string) => scripts.nameOf(url),
      bytes: (file: string) => sources.bytes(file),
    };
    vm.runInContext(`(given) => { ${standIns.default} }`, context, { filename: RUNTIME_FILE })(given);
    const runtime = vm.runInContext(`(() => { ${guest.default}; return runtime; })()`, context, {
      filename: RUNTIME_FILE,
    }) as object;
    takers.set(
      vm.runInContext("Promise", context) as object,
      (reason) => (rejections.push(reason), wake(Promise.resolve())),
    );

    const module = await scripts.link(RUNTIME_FILE, `./${main}`).catch((error: Error) => {
      throw error instanceof FaultError
        ? error
        : new FaultError({ code: "syntax-error", message: String(error), file: main });
    });
    let hasFailed = false;
    machine.afterJobs = () => {
      if (module.status === "errored" && !hasFailed) rejections.push(module.error);
      hasFailed ||= module.status === "errored";
      for (const reason of rejections.splice(0).map((one) => machine.hold(one))) {
        owner.onRejection(BigInt(reason), BigInt(reason), false);
        machine.free(reason);
      }
    };
    const evaluate = machine.evaluate.bind(machine);
    Object.assign(machine, {
      evaluate: (source: string, file: string, flags: number) =>
        flags === EVAL.script
          ? evaluate(source, file)
          : machine.attempt(() => void (flags === EVAL.module && module.evaluate().catch(() => undefined))),
    });
    const entries = Object.fromEntries(
      Object.entries(runtime).map(([name, entry]) => [name, machine.hold(entry)]),
    );
    return {
      machine: machine as unknown as Machine,
      image: { entries, heapStart: 0 } as unknown as Image,
      webAssembly: {
        script: (await import("#embedded/debugging-wasm")).default,
        host: { serve: (port) => () => machine.hold(port.later(Promise.resolve(0))) },
      },
    };
  };
}
