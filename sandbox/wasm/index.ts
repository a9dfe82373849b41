/** The host's side of a mod's `WebAssembly`. The guest's is guest/extras/web-assembly.ts. */
import { PAGE_BYTES } from "../engine/machine.js";
import { GuestError } from "../errors.js";
import type { Native, Port } from "../extras/extra.js";
import { Refusal } from "./binary.js";
import { Gate, Unwinding } from "./gate.js";
import { Instance, type Runtime } from "./instance.js";
import { Memories, Memory } from "./memories.js";
import { Compiler, Module, type Pay } from "./module.js";
import { markState } from "./mark.js";
import { FUEL } from "./prices.js";
import { type Listing, Op, type Requests, TYPE_NAMES } from "./protocol.js";
import { Tables } from "./tables.js";
import { Func, Global, Table, Things } from "./things.js";
import { runLater, runNow, type Work } from "./work.js";

export { linkerFor } from "./linker.js";

/** The platform has ready-made glue for these, on most processors. */
const COMMON_SIGNATURE = /^[iIfFe]*:[iIfFe]?$/;

/** Any other request may change what lies outside the engine's memory. */
const READING = [
  "validate",
  "list",
  "customSections",
  "describe",
  "tableLength",
  "getEntry",
  "getGlobal",
  "setGlobal",
  "held",
  "running",
];

function openRuntime(port: Port): Runtime {
  const things = new Things(port);
  const memories = new Memories(port);
  const compiler = new Compiler(port, memories);
  const gate = new Gate(port, things, memories, compiler.modules);
  const [met, told] = [new Set<string>(), new Set<string>()];
  return {
    changes: 0,
    port,
    things,
    memories,
    compiler,
    gate,
    tables: new Tables(port),
    newMemory({ least, most }, onTop) {
      const memory = memories.create(least, most, onTop);
      if (memory) return memory;
      const message = `A memory of ${least} pages does not fit the mod's limit (memoryMiB), which is ${port.limits.memoryMiB}.`;
      throw new GuestError("RangeError", message, "out-of-memory");
    },
    refused(code, message) {
      gate.hint = `. ${message}`;
      if (!told.has(code)) port.warn({ code, message });
      told.add(code);
    },
    meet(signature) {
      if (!met.has(signature) && !COMMON_SIGNATURE.test(signature)) port.billing.spend(FUEL.signature / 3);
      met.add(signature);
    },
  };
}

function requestsOf(runtime: Runtime, bytesGiven: () => Uint8Array): Requests {
  const { port, things, memories, tables, compiler, gate } = runtime;
  const { billing, limits, sources } = port;
  const instances: Instance[] = [];
  let queue: Promise<unknown> = Promise.resolve();
  const pay: Pay = (fuel) => billing.spend(fuel);

  things.identify = (call) => {
    pay(instances.length * FUEL.request);
    return instances.reduce<Func | undefined>(
      (found, instance) => found ?? instance.identify(call),
      undefined,
    );
  };

  /** One piece of a mod's background work runs at a time. */
  function run(later: boolean, work: (pay: Pay) => Work<object>): number {
    if (!later) return things.idOf(runNow(work(pay)));
    const done = queue.then(() => runLater(work(() => undefined)));
    queue = done.catch(() => undefined);
    return port.later(done.then((thing) => things.idOf(thing)));
  }

  function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
    pay(FUEL.module + bytes.length / FUEL.bytesPerUnit);
    return new Uint8Array(bytes);
  }

  function entryOf(id: number, index: number): Table {
    const table = things.get(id, Table);
    if (!(index < table.real.length)) throw new GuestError("RangeError", `The table has no entry ${index}.`);
    tables.touch(table, 1);
    return table;
  }

  function holding<Holder extends Table | Global>(holder: Holder): number {
    const id = things.idOf(holder);
    tables.note(holder);
    return id;
  }

  function globalOf(id: number): Global {
    const global = things.get(id, Global);
    if (global.type === "v") throw new GuestError("TypeError", "A script cannot pass or take a v128.");
    return global;
  }

  return {
    compile(later, file) {
      const given = file !== undefined && sources.paths.includes(file) ? sources.bytes(file) : bytesGiven();
      compiler.admit(given.length);
      const bytes = copyOf(given);
      return run(later, (paying) => compiler.compile(bytes, paying));
    },
    validate() {
      try {
        return bytesGiven().length <= limits.wasmBytes && !!runNow(compiler.check(copyOf(bytesGiven()), pay));
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
    },
    list(id): Listing {
      const { imports, exports, signatures, functions, globals } = things.get(id, Module).outline;
      const typeOf = (kind: string, index: number): string | undefined =>
        kind === "function"
          ? signatures[functions[index]!]
          : kind === "global"
            ? globals[index]!.type
            : undefined;
      return {
        imports: imports.map(({ module, name, kind, index }) => ({
          module,
          name,
          kind,
          type: typeOf(kind, index),
        })),
        exports: exports.map(({ name, kind }) => ({ name, kind })),
      };
    },
    customSections(id, wanted) {
      const { customs } = things.get(id, Module).outline;
      const sections = customs.flatMap(({ name, bytes }) => (name === wanted ? [bytes] : []));
      pay(customs.length);
      port.carrier.offer([...sections]);
      return sections.map(({ length }) => length);
    },
    instantiate(later, id, links) {
      if (instances.length >= limits.wasmModules)
        throw new GuestError(
          "RangeError",
          `The mod has ${instances.length} instances, which is the limit (wasmModules).`,
          "over-quota",
        );
      const instance = new Instance(runtime, things.get(id, Module), links);
      instances.push(instance);
      return run(later, (paying) => instance.instantiate(paying));
    },
    start: (id) => things.get(id, Instance).start(),
    describe: (id) => [id, things.get(id, Func).signature, things.get(id, Func).index],
    newMemory: (least, most) =>
      things.idOf(runtime.newMemory({ least: least >>> 0, most: most ?? undefined }, memories.topIsFree)),
    growMemory(id, pages) {
      const memory = things.get(id, Memory);
      const before = memory.bytes / PAGE_BYTES;
      const obstacle = memories.grow(memory, pages >>> 0);
      if (!obstacle) return before;
      if (obstacle === "maximum")
        throw new GuestError("RangeError", "The memory cannot grow past its maximum.");
      throw new GuestError(
        "RangeError",
        `The memory cannot grow past the mod's limit (memoryMiB), which is ${limits.memoryMiB}.`,
        "out-of-memory",
      );
    },
    newTable(type, least, most) {
      tables.reserve(least >>> 0);
      pay(least * FUEL.tableEntry);
      const descriptor = {
        element: TYPE_NAMES[type] as "anyfunc",
        initial: least >>> 0,
        maximum: most ?? undefined,
      };
      return holding(
        new Table(new WebAssembly.Table(descriptor, things.read(type, 0)), type, most ?? undefined),
      );
    },
    growTable(id, count) {
      const table = things.get(id, Table);
      if (!tables.fitsMaximum(table, count >>> 0))
        throw new GuestError("RangeError", "The table cannot grow past its maximum.");
      tables.reserveGrowth(table, count >>> 0);
      return table.real.grow(count >>> 0, things.read(table.type, 0));
    },
    tableLength: (id) => things.get(id, Table).real.length,
    getEntry(id, index) {
      const { real, type } = entryOf(id, index);
      things.write(type, 0, real.get(index));
    },
    setEntry(id, index) {
      const { real, type } = entryOf(id, index);
      real.set(index, things.read(type, 0));
    },
    newGlobal(type, mutable) {
      const real = new WebAssembly.Global(
        { value: TYPE_NAMES[type] as "i32", mutable },
        things.read(type, 0) as number,
      );
      return holding(new Global(real, type, mutable));
    },
    getGlobal: (id) => things.write(globalOf(id).type, 0, globalOf(id).real.value),
    setGlobal(id) {
      const { real, type, mutable } = globalOf(id);
      if (!mutable) throw new GuestError("TypeError", "The global is not mutable.");
      real.value = things.read(type, 0);
    },
    running: () => gate.depth > 0,
    held: () => (gate.depth > 0 ? null : tables.held()),
  };
}

export function serve(port: Port): Native {
  const { machine, billing } = port;
  const runtime = openRuntime(port);
  const { things, gate, memories } = runtime;
  let bytesAt = 0;
  const requests = requestsOf(runtime, () => machine.values.bytesOf(bytesAt));

  function answer(op: Op, operand: number): number {
    if (op === Op.Call) return (gate.call(things.get(machine.lowOf(operand), Func)), 0);
    billing.spend(FUEL.request);
    if (op === Op.Buffer) return memories.bufferOf(things.get(machine.lowOf(operand), Memory));
    if (op === Op.Connect) {
      gate.callImport = machine.c.QTS_DupValuePointer(machine.at.context, operand);
      return things.valuesBuffer();
    }
    const request = port.wire.decode(machine.textOf(operand) ?? "");
    const [name, ...args] = (Array.isArray(request) ? request : []) as [keyof Requests, ...unknown[]];
    if (!Object.hasOwn(requests, name)) throw new GuestError("TypeError", "There is no such request.");
    bytesAt = operand + 8;
    if (!READING.includes(name)) runtime.changes++;
    const text = JSON.stringify((requests[name] as (...given: unknown[]) => unknown)(...args) ?? null);
    billing.spend(text.length);
    return machine.newString(text);
  }

  port.onMark(() => markState(runtime));
  return (first) => {
    try {
      return answer(machine.lowOf(first), first + 8);
    } catch (error) {
      if (error instanceof Unwinding) return error.exception;
      throw error;
    }
  };
}
