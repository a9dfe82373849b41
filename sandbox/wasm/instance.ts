import { PAGE_BYTES } from "../engine/machine.js";
import { GuestError } from "../errors.js";
import type { Port } from "../extras/extra.js";
import { type Gate, trapOf } from "./gate.js";
import { type Helper, HELPER_NAMES } from "./layout.js";
import { type Memories, Memory } from "./memories.js";
import type { Compiler, Module, Pay } from "./module.js";
import type { Constant, Size } from "./outline.js";
import { FUEL } from "./prices.js";
import type { Description, Link } from "./protocol.js";
import { reachableGlobals } from "./rewrite.js";
import type { Tables } from "./tables.js";
import { type Callable, Func, Global, Table, type Things } from "./things.js";
import { either, type Work } from "./work.js";

/** The parts of one mod's WebAssembly, as they see each other. */
export interface Runtime {
  /** Counts the changes that `markState` cannot undo. */
  changes: number;
  port: Port;
  things: Things;
  memories: Memories;
  tables: Tables;
  compiler: Compiler;
  gate: Gate;
  /** Makes a memory, or throws `out-of-memory`. */
  newMemory(size: Size, onTop: boolean): Memory;
  /** Tells the game, once, that a limit kept a memory or a table from growing. The module is only given -1. */
  refused(code: string, message: string): void;
  /** Charges for the glue of a signature, the first time. */
  meet(signature: string): void;
}

const NOTHING = new Uint8Array(0);
const fits = (length: number, most: number | undefined, wanted: Size): boolean =>
  length >= wanted.least && (most ?? Infinity) <= (wanted.most ?? Infinity);

export class Instance {
  private readonly own: Record<number, unknown> = {};
  private readonly tables: Table[] = [];
  private readonly globals: Global[] = [];
  private memory: Memory | undefined;
  private data: Uint8Array[];
  private functions: WebAssembly.Table | undefined;
  private started = false;

  /** Checks the imports, and takes all that the instance needs of the mod's limits. */
  constructor(
    private readonly runtime: Runtime,
    private readonly module: Module,
    links: readonly Link[],
  ) {
    const { outline } = module;
    const { imported, imports, functions, elements, globals, data } = outline;
    const entries = elements.reduce((sum, segment) => sum + segment.entries.length + 1, functions.length / 2);
    runtime.port.billing.spend(
      FUEL.instance + (imports.length * 10 + entries + globals.length + data.length) * FUEL.tableEntry,
    );
    imports.forEach((wanted, place) => {
      if (!this.link(wanted, place, links[place] ?? 0))
        throw new GuestError(
          "LinkError",
          `The import ${wanted.module}.${wanted.name} is not of the type or size that the module needs.`,
        );
    });
    runtime.tables.reserve(outline.tables.slice(imported.table).reduce((sum, { least }) => sum + least, 0));
    for (const table of this.tables)
      runtime.port.billing.spend(table.real.length * 2 + entries * FUEL.tableEntry * table.users++);
    const [size] = outline.memories;
    if (size) this.memory ??= runtime.newMemory(size, !!module.onTop && runtime.memories.topIsFree);
    this.data = data.map(({ bytes }) => bytes);
  }

  private link({ kind, index }: Module["outline"]["imports"][number], place: number, id: Link): boolean {
    const { things, gate } = this.runtime;
    const { outline } = this.module;
    if (kind === "function") {
      const signature = outline.signatures[outline.functions[index]!]!;
      const func = id < 0 ? undefined : things.get(id, Func);
      this.own[place] = func?.call ?? gate.scriptImport(-id, signature);
      return !func || func.signature === signature;
    }
    if (kind === "memory") {
      const { bytes, mostPages } = (this.memory = things.get(id, Memory));
      return fits(bytes / PAGE_BYTES, mostPages, outline.memories[0]!);
    }
    if (kind === "table") {
      const { real, type, most } = (this.tables[index] = things.get(id, Table));
      this.own[place] = real;
      return type === outline.tables[index]!.type && fits(real.length, most, outline.tables[index]!);
    }
    const { real, type, mutable } = (this.globals[index] = things.get(id, Global));
    this.own[place] = real;
    return type === outline.globals[index]!.type && mutable === outline.globals[index]!.mutable;
  }

  /** Has the platform instantiate the module, and compile what it would otherwise leave for a function's first call. */
  *instantiate(pay: Pay): Work<Instance> {
    const { runtime, module, memory } = this;
    const { outline } = module;
    const { machine } = runtime.port;
    const build = yield* runtime.compiler.buildFor(module, !!memory && memory === runtime.memories.top, pay);
    const { compiled, warmingFuel } = build;
    const glue = new Set(outline.functions.slice(0, outline.imported.function)).size;
    if (warmingFuel !== undefined) pay(warmingFuel + glue * FUEL.signature);
    const host = { ...this.helpers(), ...(memory ?? new Memory(0)).place, memory: machine.memory };
    const imports = { own: this.own, host } as WebAssembly.Imports;
    let exports: WebAssembly.Exports;
    try {
      ({ exports } = yield* either(
        () => new WebAssembly.Instance(compiled, imports),
        () => WebAssembly.instantiate(compiled, imports),
      ));
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError)
        throw new GuestError("RuntimeError", `${trapOf(error)} in an element segment`);
      throw new GuestError(
        "LinkError",
        `The platform cannot instantiate the module: ${(error as Error).message}`,
      );
    }
    this.adopt(exports);
    for (
      let index = outline.imported.function;
      warmingFuel !== undefined && index < outline.functions.length;
      index++
    ) {
      runtime.gate.withoutFuel(() => (exports.warm as Callable)(outline.functions[index], index));
      yield;
    }
    build.warmingFuel = undefined;
    return this;
  }

  private adopt(exports: WebAssembly.Exports): void {
    const { outline } = this.module;
    this.functions = exports[`t${outline.tables.length}`] as WebAssembly.Table;
    outline.tables.forEach(({ type, most }, i) => {
      this.tables[i] ??= Object.assign(new Table(exports[`t${i}`] as WebAssembly.Table, type, most), {
        users: 1,
      });
    });
    for (const i of reachableGlobals(outline)) {
      const { type, mutable } = outline.globals[i]!;
      this.globals[i] ??= new Global(exports[`g${i}`] as WebAssembly.Global, type, mutable);
    }
    for (const holder of [...this.tables, ...this.globals]) if (holder) this.runtime.tables.note(holder);
  }

  private helpers(): Record<Helper, unknown> {
    const { gate, memories, tables, port, refused } = this.runtime;
    return {
      copy: port.machine.meter.moduleCopy,
      fill: port.machine.meter.moduleFill,
      init: gate.outside((to: number, from: number, bytes: number, segment: number) =>
        this.init(to >>> 0, from >>> 0, bytes >>> 0, segment),
      ),
      drop: (segment: number) => void (this.runtime.changes++, (this.data[segment] = NOTHING)),
      grow: gate.outside((pages: number) => {
        const before = this.memory!.bytes / PAGE_BYTES;
        const obstacle = memories.grow(this.memory!, pages >>> 0);
        if (obstacle === "limit")
          refused(
            "out-of-memory",
            `A module's memory cannot grow past the mod's limit (memoryMiB), which is ${port.limits.memoryMiB}.`,
          );
        return obstacle ? -1 : before;
      }),
      touchTable: gate.outside(
        (count: number, index: number) => (tables.touch(this.table(index), count >>> 0), count),
      ),
      growTable: gate.outside((count: number, index: number) => {
        const table = this.table(index);
        if (!tables.fitsMaximum(table, count >>> 0)) return -1;
        if (!tables.hasRoom(count >>> 0)) return (refused("over-quota", tables.refusal), -1);
        tables.reserveGrowth(table, count);
        return count;
      }),
    };
  }

  /** A failed instantiation can leave functions in an imported table. Their own tables are beyond the host's reach. */
  private table(index: number): Table {
    const table = this.tables[index];
    this.runtime.changes++;
    if (!table) throw new GuestError("RuntimeError", "A table was used by an instance that failed to start.");
    return table;
  }

  private init(to: number, from: number, bytes: number, segment: number): void {
    const { machine, billing } = this.runtime.port;
    const { start, bytes: size } = this.memory!;
    const data = this.data[segment]!;
    if (to + bytes > size || from + bytes > data.length)
      throw new GuestError("RuntimeError", `memory access out of bounds in data segment ${segment}`);
    billing.spend(bytes / (4 * FUEL.bytesPerUnit));
    machine.bytes.set(data.subarray(from, from + bytes), start + to);
  }

  /** The function with this index, if `call` is absent or is that function. */
  functionAt(index: number, call?: Callable): Func | undefined {
    const { functions, signatures } = this.module.outline;
    if (!this.functions || !(index < functions.length)) return undefined;
    const signature = signatures[functions[index]!]!;
    this.runtime.meet(signature);
    const found = this.functions.get(index) as Callable;
    return call && call !== found ? undefined : new Func(found, signature, index);
  }

  /** The platform names a function by its index in the rewritten module, where the helpers come before its own. */
  identify(call: Callable): Func | undefined {
    const index = Number(call.name);
    return this.functionAt(
      index < this.module.outline.imported.function ? index : index - HELPER_NAMES.length,
      call,
    );
  }

  start(): Description[] {
    const { things, gate, port } = this.runtime;
    const { data, start, exports } = this.module.outline;
    if (this.started || !this.functions) throw new GuestError("TypeError", "The instance cannot be started.");
    this.started = true;
    const valueOf = ({ opcode, operand }: Constant): number =>
      opcode === 0x23 ? (this.globals[operand]!.real.value as number) : operand;
    data.forEach(({ offset, bytes }, segment) => {
      if (!offset) return;
      this.init(valueOf(offset) >>> 0, 0, bytes.length, segment);
      this.data[segment] = NOTHING;
    });
    if (start !== undefined) gate.call(this.functionAt(start)!);
    port.billing.spend(exports.length * FUEL.request);
    return exports.map(({ name, kind, index }): Description => {
      if (kind === "memory") return [things.idOf(this.memory!), ""];
      const thing =
        kind === "function"
          ? this.functionAt(index)!
          : (kind === "table" ? this.tables : this.globals)[index]!;
      if (thing instanceof Func && !name.startsWith("__")) thing.label = `${name.slice(0, 80)} (WebAssembly)`;
      return thing instanceof Func
        ? [things.idOf(thing, thing.call), thing.signature, index]
        : [things.idOf(thing), thing.type];
    });
  }
}
