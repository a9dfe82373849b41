/** The modules, functions, memories, tables and globals that a mod's script has been shown, and its values on their way. */
import { lendBuffer } from "../engine/lending.js";
import type { Handle } from "../engine/exports.js";
import { GuestError } from "../errors.js";
import type { Port } from "../extras/extra.js";
import { MAX_VALUES } from "./protocol.js";

const MOST_THINGS = 100_000;

export type Callable = (...values: unknown[]) => unknown;

export class Func {
  calls = 0;
  /** What a profile calls it. Glue code's own exports, whose names start with two underscores, are left out. */
  label: string | undefined;
  readonly parameters: string;
  readonly results: string;

  constructor(
    readonly call: Callable,
    readonly signature: string,
    readonly index: number,
  ) {
    [this.parameters, this.results] = signature.split(":") as [string, string];
  }
}

export class Table {
  /** The platform keeps a copy of a table of functions for each instance that uses it. */
  users = 0;

  constructor(
    readonly real: WebAssembly.Table,
    readonly type: string,
    readonly most: number | undefined,
  ) {}
}

export class Global {
  constructor(
    readonly real: WebAssembly.Global,
    readonly type: string,
    readonly mutable: boolean,
  ) {}
}

type Class<Made> = abstract new (...args: never[]) => Made;

export class Things {
  /** Finds the function behind one that a module has handed out. */
  identify!: (call: Callable) => Func | undefined;
  private readonly all: object[] = [{}];
  private readonly ids = new Map<object, number>();
  private readonly valuesAt: number;
  private numbers!: Float64Array;
  private integers!: BigInt64Array;

  constructor(private readonly port: Port) {
    this.valuesAt = port.machine.c.malloc(MAX_VALUES * 8);
    this.takeViews();
  }

  valuesBuffer(): Handle {
    return lendBuffer(this.port.machine, this.valuesAt, MAX_VALUES * 8);
  }

  /** `real` is the platform's object, by which a thing that is met again is known. */
  idOf(thing: object, real = thing): number {
    let id = this.ids.get(real);
    if (id !== undefined) return id;
    if (this.all.length > MOST_THINGS)
      throw new GuestError(
        "RangeError",
        `The mod has ${MOST_THINGS} WebAssembly objects, which is the limit.`,
        "over-quota",
      );
    this.ids.set(real, (id = this.all.push(thing) - 1));
    return id;
  }

  get<Thing>(id: number, type: Class<Thing>): Thing {
    const thing = this.all[id];
    if (thing instanceof type) return thing;
    throw new GuestError("TypeError", "That is not the right kind of WebAssembly object.");
  }

  /** The script's value at a place in the buffer, as the platform takes it. Its references are known by number. */
  read(type: string, place: number): unknown {
    if (this.numbers.length === 0) this.takeViews();
    if (type === "I") return this.integers[place];
    const number = this.numbers[place]!;
    if (type === "e") return number || null;
    if (type === "a") return number ? this.get(number, Func).call : null;
    return number;
  }

  write(type: string, place: number, value: unknown): void {
    if (type === "a" && value) value = this.functionId(value as Callable);
    if (this.numbers.length === 0) this.takeViews();
    if (type === "I") this.integers[place] = value as bigint;
    else this.numbers[place] = (value ?? 0) as number;
  }

  functionId(call: Callable): number {
    const func = this.ids.has(call) ? call : this.identify(call);
    if (!func) throw new GuestError("TypeError", "The function is of an instance that failed to start.");
    return this.idOf(func, call);
  }

  /** Growing the engine's memory empties them. */
  private takeViews(): void {
    const { buffer } = this.port.machine.memory;
    this.numbers = new Float64Array(buffer, this.valuesAt, MAX_VALUES);
    this.integers = new BigInt64Array(buffer, this.valuesAt, MAX_VALUES);
  }
}
