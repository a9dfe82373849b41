// From a graph to a program: gives the values registers, and writes the instructions.
import { INSTRUCTION_WORDS, OP_COPY, OP_SPREAD, TEXT_LITERAL } from "../../../../asm/rules/layout.js";
import {
  type Program,
  type Recipe,
  REGISTER_COUNT_SHIFT,
  SEED_REGISTER,
} from "../../../kernel/wasm-core/rules/program.js";
import { CELL, CONSTANT, type Graph, type Input, INPUT, type Value } from "./graph.js";
import { type Mode, type Schedule, schedule } from "./schedule.js";
import type { Texts } from "./texts.js";

export interface Assembly {
  readonly program: Program;
  readonly inputs: readonly (Input & { register: number })[];
  /** The registers that lie as the first of the fact store's scalars do. A batch has none. */
  readonly mirror: { register: number; count: number };
  /** They lie side by side, in this order. */
  readonly cells: readonly { name: string; register: number; size: number }[];
  /** A measure of the work in one step. */
  readonly operations: number;
  /** For one of the results. One that does not vary is only in the first world's lane. */
  registerOf(value: Value): number;
  varies(value: Value): boolean;
}

const UNASSIGNED = -1;
const FOR_GOOD = 0x7fffffff;

/** Columns come first: the seed, inputs, cells and results. Constants follow, then registers that are reused. */
class Registers {
  readonly initial: number[] = [0];
  readonly inputs: Assembly["inputs"];
  readonly mirror: Assembly["mirror"];
  readonly cells: Assembly["cells"];
  readonly columns: number;
  /** The cells whose next value is copied in at the end of the step. */
  readonly copies: [cell: Value, next: Value][] = [];
  private readonly assigned: Int32Array;
  /** By id: where in the order an instruction stands, and where the last that reads a value does. */
  private readonly position: Int32Array;
  private readonly lastUse: Int32Array;

  constructor(graph: Graph, { needed, once, each }: Schedule, results: readonly Value[], mode: Mode) {
    const table = (): Int32Array => new Int32Array(graph.values.length).fill(UNASSIGNED);
    [this.assigned, this.position, this.lastUse] = [table(), table(), table()];
    const order = once.concat(each);
    order.forEach(({ id, operands }, position) => {
      this.position[id] = position;
      for (const operand of operands) this.lastUse[operand.id] = position;
    });
    // A constant with operands is a recipe, whose parts are read after the step.
    const constants = needed.filter(({ op }) => op === CONSTANT);
    for (const { id } of results.concat(constants.flatMap(({ operands }) => operands)))
      this.lastUse[id] = FOR_GOOD;

    this.assigned[graph.seed.id] = SEED_REGISTER;
    const inputs = needed.filter(({ op }) => op === INPUT);
    this.mirror = this.mirrorFacts(graph, mode === "batch" ? [] : inputs);
    this.inputs = inputs.map((value) => ({
      ...graph.inputs.get(value)!,
      register: this.has(value) ? this.of(value) : this.reserve(value),
    }));
    this.cells = needed
      .filter(({ op }) => op === CELL)
      .map((cell) => this.reserveCell(cell, graph.cells.get(cell)!));
    for (const value of order)
      if (this.lastUse[value.id] === FOR_GOOD && !this.has(value)) this.reserve(value);
    this.columns = this.initial.length;
    for (const value of constants) this.reserve(value, value.numbers[0]);
    for (const [, next] of this.copies) this.lastUse[next.id] = FOR_GOOD;
    this.reuseTheRest(order);
  }

  has({ id }: Value): boolean {
    return this.assigned[id] !== UNASSIGNED;
  }

  of = ({ id }: Value): number => this.assigned[id]!;

  private reserve(value: Value, bits = 0, size = 1): number {
    this.assigned[value.id] = this.initial.length;
    for (let i = 0; i < size; i++) this.initial.push(bits);
    return this.of(value);
  }

  /** Facts without keys lie as they do in the fact store, gaps and all, so that one copy brings them in. */
  private mirrorFacts(graph: Graph, inputs: readonly Value[]): Assembly["mirror"] {
    const first = this.initial.length;
    for (const value of inputs) {
      const { keyed, index } = graph.inputs.get(value)!.fact;
      if (keyed) continue;
      this.assigned[value.id] = first + index;
      while (this.initial.length <= first + index) this.initial.push(0);
    }
    return { register: first, count: this.initial.length - first };
  }

  /** Where nothing reads a cell's old value after the new one is made, the new one is made in place. */
  private reserveCell(
    cell: Value,
    { name, next }: { name: string; next?: Value },
  ): Assembly["cells"][number] {
    const [bits, size] = cell.numbers as [number, number];
    const register = this.reserve(cell, bits, size);
    const inPlace =
      next && next.op >= 0 && !this.has(next) && this.lastUse[cell.id]! <= this.position[next.id]!;
    if (inPlace) this.assigned[next.id] = register;
    else if (next) this.copies.push([cell, next]);
    return { name, register, size };
  }

  private reuseTheRest(order: readonly Value[]): void {
    const firstReused = this.initial.length;
    const free: number[] = [];
    order.forEach((value, position) => {
      for (const operand of value.operands) {
        if (this.lastUse[operand.id] !== position || this.of(operand) < firstReused) continue;
        free.push(this.of(operand));
        this.lastUse[operand.id] = UNASSIGNED;
      }
      if (!this.has(value)) this.assigned[value.id] = free.pop() ?? this.reserve(value);
    });
  }
}

function codeOf({ once, each, spread }: Schedule, registers: Registers): Int32Array {
  const code = new Int32Array(
    (once.length + spread.length + each.length + registers.copies.length + 2) * INSTRUCTION_WORDS,
  );
  let at = 0;
  const emit = (
    op: number,
    result: Value,
    operands: readonly Value[],
    numbers: readonly number[] = [],
  ): void => {
    code[at] = op + ((1 + operands.length) << REGISTER_COUNT_SHIFT);
    code[at + 1] = registers.of(result);
    operands.forEach((operand, i) => (code[at + 2 + i] = registers.of(operand)));
    numbers.forEach((number, i) => (code[at + 2 + operands.length + i] = number));
    at += INSTRUCTION_WORDS;
  };
  for (const value of once) emit(value.op, value, value.operands, value.numbers);
  // An instruction that is left empty ends its part.
  at += INSTRUCTION_WORDS;
  for (const value of spread) emit(OP_SPREAD, value, [value]);
  for (const value of each) emit(value.op, value, value.operands, value.numbers);
  for (const [cell, next] of registers.copies) emit(OP_COPY, cell, [next]);
  return code;
}

function recipesOf(texts: Texts, registers: Registers): Pick<Program, "texts" | "items" | "chars"> {
  const room = { items: 2, chars: 0 };
  const recipes = texts.recipes.map((value): Recipe => {
    if (!registers.has(value)) return { kind: TEXT_LITERAL, literal: "", registers: [] };
    const { recipe, work, chars } = texts.about(value)!;
    const { parts, ...rest } = recipe!;
    // A draw keeps a list and its weights while it writes out one of the items.
    room.items = Math.max(room.items, 3 * work);
    room.chars = Math.max(room.chars, chars);
    return { ...rest, registers: parts.map(registers.of) };
  });
  return { texts: recipes, ...room };
}

/** `results` must be steady values.  */
export function assemble(graph: Graph, texts: Texts, results: readonly Value[], mode: Mode): Assembly {
  const order = schedule(graph, results, mode);
  const registers = new Registers(graph, order, results, mode);
  const { inputs, mirror, cells, columns } = registers;
  const code = codeOf(order, registers);

  return {
    program: {
      code,
      initial: Int32Array.from(registers.initial),
      columns,
      ...recipesOf(texts, registers),
      stepSeconds: graph.stepSeconds,
    },
    inputs,
    mirror,
    cells,
    operations: code.length / INSTRUCTION_WORDS + inputs.length + texts.workPerStep,
    registerOf: registers.of,
    varies: order.varies,
  };
}
