import { compileEmbedded } from "../embedded-wasm.js";
import { MAILBOX_BYTES, RUNTIME_FILE } from "../mailbox.js";
import { type Addresses, EVAL, type Handle, Machine, type MachineOwner } from "./machine.js";

/**
 * The engine's own check, on its C stack. Each of its frames also takes some of the host's stack, which it cannot
 * see, so this is small enough for ordinary recursion to meet it first.
 */
const STACK_BYTES = 192 * 1024;

/** The engine's static data ends below this; then comes 1 MiB of C stack, which need not be copied, and the heap. */
const DATA_END = 128 * 1024;
const RESERVE_BYTES = 32 * 1024;

/** The engine just after the guest runtime has run. Starting a mod copies this, and so parses nothing of ours. */
export interface Image {
  engine: WebAssembly.Module;
  at: Addresses;
  data: Uint8Array;
  heap: Uint8Array;
  /** Also the top of the C stack. */
  heapStart: number;

  /** Freed when the memory is full, to make room for saying where. */
  reserve: number;
  entries: Record<"call" | "latestShape" | "describe", Handle>;
}

const NOBODY: MachineOwner = {
  nowMs: () => 0,
  onCall: () => undefined,
  resolveModule: () => "",
  loadModule: () => "",
  onRejection: () => undefined,
};

function startContext(machine: Machine, heapStart: number): void {
  const { glue, meter } = machine;
  const runtime = glue._QTS_NewRuntime();
  meter.adoptRuntime(runtime, meter.heapEnd() - heapStart);
  glue._QTS_RuntimeSetMaxStackSize(runtime, STACK_BYTES);
  glue._QTS_RuntimeEnableInterruptHandler(runtime);
  glue._QTS_RuntimeEnableModuleLoader(runtime, 1);
  const context = glue._QTS_NewContext(runtime, 0);
  machine.at = {
    runtime,
    context,
    scratch: glue._malloc(16),
    mailbox: glue._malloc(MAILBOX_BYTES),
    undefined: glue._QTS_GetUndefined(),
  };
}

async function makeImage(): Promise<Image> {
  const [wasm, guest] = await Promise.all([import("#embedded/engine"), import("#embedded/guest")]);
  const engine = await compileEmbedded(wasm.default);
  const machine = await Machine.create(engine, 16, NOBODY);
  const { glue, meter } = machine;
  const heapStart = meter.stackPointer();
  startContext(machine, heapStart);
  const { context, mailbox } = machine.at;

  machine.bytes.fill(0, mailbox, mailbox + MAILBOX_BYTES);
  const globals = glue._QTS_GetGlobalObject(context);
  const setGlobal = (name: string, value: Handle): void =>
    glue._QTS_SetProp(context, globals, machine.newString(name), value);
  setGlobal("mailbox", glue._QTS_NewArrayBuffer(context, mailbox, MAILBOX_BYTES));
  setGlobal("host", glue._QTS_NewFunction(context, machine.writeUtf8("host"), 1, 0, 1));

  const runtime = machine.evaluate(
    `(() => { ${guest.default}; return runtime; })()`,
    RUNTIME_FILE,
    EVAL.script,
  );
  if (machine.thrownBy(runtime)) throw new Error("The guest runtime failed to start.");
  const entry = (name: string): Handle => glue._QTS_GetProp(context, runtime, machine.newString(name));
  return {
    engine,
    at: machine.at,
    heapStart,
    reserve: glue._malloc(RESERVE_BYTES),
    entries: { call: entry("call"), latestShape: entry("latestShape"), describe: entry("describe") },
    data: machine.bytes.slice(0, DATA_END),
    heap: machine.bytes.slice(heapStart, meter.heapEnd()),
  };
}

let image: Promise<Image> | undefined;

export function engineImage(): Promise<Image> {
  return (image ??= makeImage().catch((error: unknown) => {
    image = undefined;
    throw error;
  }));
}

/** A new instance in the image's state. */
export async function startMachine(
  from: Image,
  memoryMiB: number,
  seed: bigint,
  owner: MachineOwner,
): Promise<Machine> {
  const machine = await Machine.create(from.engine, memoryMiB, owner);
  machine.bytes.set(from.data);
  machine.bytes.set(from.heap, from.heapStart);
  machine.at = from.at;
  machine.takeViews();
  machine.meter.seedContext(from.at.context, seed);
  return machine;
}
