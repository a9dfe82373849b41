import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import { Machine } from "../../../kernel/wasm-core/rules/machine.js";
import { type Compiled, type FieldValue, readRegister } from "../compile/compile.js";
import { type Field, fieldsOf, type Shape } from "../read/shapes.js";
import { shortest } from "./decimal.js";
import type { FactStore } from "./fact-store.js";

export interface SavedWorld {
  /** Each cell's size, then its bits without trailing zeros. */
  cells: Record<string, number[]>;
  /** The values of the last step, by path. */
  values: Record<string, FieldValue>;
}

const FUEL_PER_ITEM = 50;

const pathKey = ({ path }: Field): string => JSON.stringify(path);

/** One compiled file, running in one world. */
export class World {
  readonly machine: Machine;
  /** The store's facts up to the last that the file reads, and the place of their registers. */
  private readonly scalars: Float32Array;
  private readonly scalarsPlace: number;
  private readonly keyed: Compiled["inputs"];
  private version = -1;
  /** After a preview: the cells as they really are. */
  private pending: Int32Array | undefined;
  /** After a restore, until the next step: the values as they were saved. */
  private restored: Map<string, FieldValue> | undefined;

  constructor(
    core: CoreInstance,
    readonly compiled: Compiled,
    private readonly store: FactStore,
    seed: number,
  ) {
    this.machine = new Machine(core, compiled.program);
    this.scalars = store.scalars.subarray(0, compiled.mirror.count);
    this.scalarsPlace = this.machine.placeOf(compiled.mirror.register);
    this.keyed = compiled.inputs.filter(({ fact }) => fact.keyed);
    this.reset(seed);
  }

  /** Whether its registers hold the values in force. */
  get isLive(): boolean {
    return this.restored === undefined;
  }

  reset(seed: number): void {
    this.machine.reset(seed);
    this.version = -1;
    this.pending = this.restored = undefined;
  }

  step(): void {
    const { machine, scalars, store } = this;
    if (this.pending) this.takeBack(this.pending);
    machine.core.f32.set(scalars, this.scalarsPlace);
    if (this.version !== store.version) this.readTables();
    machine.step(store.now);
  }

  /** Gives every field the value that the next step would, and leaves the state for that step to change. */
  preview(): void {
    const cells = this.cells().slice();
    this.step();
    this.pending = cells;
  }

  /** A number is its shortest decimal. Null for a field with errors. */
  valueOf(field: Field): FieldValue | null {
    const compiled = this.compiled.fields.get(field);
    if (!compiled) return null;
    const value =
      this.restored?.get(pathKey(field)) ?? readRegister(this.machine, compiled.register, field.type);
    return typeof value === "number" ? shortest(value) : value;
  }

  /** About the fuel that reading a part of the file is worth. */
  costOf(shape: Shape): number {
    return fieldsOf(shape).reduce(
      (sum, field) => sum + FUEL_PER_ITEM * (this.compiled.fields.get(field)?.work ?? 1),
      0,
    );
  }

  save(): SavedWorld {
    const bits = this.cells();
    let at = 0;
    const cells = this.compiled.cells.map(({ name, size }) => {
      const cell = [...bits.subarray(at, (at += size))];
      return [name, [size, ...cell.slice(0, cell.findLastIndex(Boolean) + 1)]];
    });
    const values = [...this.compiled.fields]
      .flatMap(([field, { fixed }]) => (fixed ? [] : [[pathKey(field), this.valueOf(field)] as const]))
      .filter(([, value]) => typeof value !== "number" || Number.isFinite(value));
    return { cells: Object.fromEntries(cells), values: Object.fromEntries(values) as SavedWorld["values"] };
  }

  /** On a world that was just made or reset. */
  restore({ cells, values }: SavedWorld): void {
    const { i32 } = this.machine.core;
    for (const { name, register, size } of this.compiled.cells) {
      const [savedSize, ...bits] = cells[name] ?? [];
      const place = this.machine.placeOf(register);
      if (savedSize === size) i32.fill(0, place, place + size).set(bits.slice(0, size), place);
    }
    this.preview();
    const changing = [...this.compiled.fields].filter(([, { fixed }]) => !fixed);
    const kept = changing.map(([field]) => [field, values[pathKey(field)]] as const);
    const isOfType = ([{ type }, value]: (typeof kept)[number]): boolean =>
      (Array.isArray(value) ? "list" : typeof value) === type;
    this.restored = new Map(kept.filter(isOfType).map(([field, value]) => [pathKey(field), value!]));
  }

  free(): void {
    this.machine.free();
  }

  private cells(): Int32Array {
    const [first, last] = [this.compiled.cells[0], this.compiled.cells.at(-1)];
    if (!first || !last) return new Int32Array(0);
    const { machine } = this;
    return (
      this.pending ??
      machine.core.i32.subarray(machine.placeOf(first.register), machine.placeOf(last.register) + last.size)
    );
  }

  private takeBack(cells: Int32Array): void {
    this.pending = this.restored = undefined;
    this.cells().set(cells);
  }

  private readTables(): void {
    const { machine, store } = this;
    for (const input of this.keyed) machine.core.f32[machine.placeOf(input.register)] = store.read(input);
    this.version = store.version;
  }
}
