import { compileEmbedded } from "../embedded-wasm.js";
import { HostFunction, MAILBOX_BYTES, RUNTIME_FILE } from "../mailbox.js";
import { nextTurn } from "../next-turn.js";
import type { Handle } from "./exports.js";
import { type Addresses, EVAL, Machine, type MachineOwner } from "./machine.js";
import { type Snapshot, snapshotOf } from "./snapshot.js";

/**
 * The engine's own check, on its C stack. Each of its frames also takes some of the host's stack, which it cannot
 * see, so this is small enough for ordinary recursion to meet it first.
 */
const STACK_BYTES = 192 * 1024;

const RESERVE_BYTES = 32 * 1024;
const ENTRIES = ["call", "latestShape", "describe", "newError", "raise", "install"] as const;

/** The engine just after the guest runtime has run. Starting a mod copies this, and so parses nothing of ours. */
export interface Image extends Snapshot {
  engine: WebAssembly.Module;
  at: Addresses;
  /** Freed when the memory is full, to make room for saying where. */
  reserve: number;
  entries: Record<(typeof ENTRIES)[number], Handle>;
}

const NOBODY: MachineOwner = {
  nowMs: () => 0,
  onCall: () => 0,
  resolveModule: () => "",
  loadModule: () => "",
  onRejection: () => undefined,
  onThrow: () => undefined,
  onInterrupt: () => undefined,
  onCollect: () => undefined,
};

function startContext(machine: Machine, heapStart: number): void {
  const { c, meter } = machine;
  const runtime = c.QTS_NewRuntime();
  meter.adoptRuntime(runtime, meter.heapEnd() - heapStart);
  c.QTS_RuntimeSetMaxStackSize(runtime, STACK_BYTES);
  c.QTS_RuntimeEnableInterruptHandler(runtime);
  c.QTS_RuntimeEnableModuleLoader(runtime, 1);
  const context = c.QTS_NewContext(runtime, 0);
  machine.at = {
    runtime,
    context,
    scratch: c.malloc(16),
    mailbox: c.malloc(MAILBOX_BYTES),
    undefined: c.QTS_GetUndefined(),
  };
}

async function makeImage(): Promise<Image> {
  const [wasm, guest] = await Promise.all([import("#embedded/engine"), import("#embedded/guest")]);
  const engine = await compileEmbedded(wasm.default);
  const machine = await Machine.create(engine, 16 * 2 ** 20, 0, NOBODY);
  const { c, meter } = machine;
  c.__wasm_call_ctors();
  const heapStart = meter.stackPointer();
  startContext(machine, heapStart);
  const { context, mailbox } = machine.at;
  // The platform compiles each of the engine's functions as it is first called, which makes these steps slow.
  await nextTurn();

  machine.bytes.fill(0, mailbox, mailbox + MAILBOX_BYTES);
  const globals = c.QTS_GetGlobalObject(context);
  const setGlobal = (name: string, value: Handle): void =>
    c.QTS_SetProp(context, globals, machine.newString(name), value);
  setGlobal("mailbox", c.QTS_NewArrayBuffer(context, mailbox, MAILBOX_BYTES));
  setGlobal("host", machine.newFunction(HostFunction.Call));
  setGlobal("carry", machine.newFunction(HostFunction.Carry));

  const runtime = machine.evaluate(
    `(() => { ${guest.default}; return runtime; })()`,
    RUNTIME_FILE,
    EVAL.script,
  );
  if (machine.thrownBy(runtime)) throw new Error("The guest runtime failed to start.");
  const entry = (name: string): Handle => c.QTS_GetProp(context, runtime, machine.newString(name));
  const entries = Object.fromEntries(ENTRIES.map((name) => [name, entry(name)])) as Image["entries"];
  meter.runCollector(machine.at.runtime);
  await nextTurn();
  return {
    engine,
    at: machine.at,
    reserve: c.malloc(RESERVE_BYTES),
    entries,
    ...snapshotOf(machine, heapStart),
  };
}

let image: Promise<Image> | undefined;

export function engineImage(): Promise<Image> {
  return (image ??= makeImage().catch((error: unknown) => {
    image = undefined;
    throw error;
  }));
}
