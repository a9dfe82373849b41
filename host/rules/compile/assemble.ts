// From a graph to a program: drops what nothing needs, and gives the rest registers.
import { INSTRUCTION_WORDS, OP_COPY, TEXT_LITERAL } from "../../../asm/rules/layout.js";
import { type Program, type Recipe, REGISTER_COUNT_SHIFT, SEED_REGISTER } from "../../core/rules/program.js";
import { CELL, CONSTANT, type Graph, type Input, INPUT, type Value } from "./graph.js";
import type { Texts } from "./texts.js";

export interface Assembly {
  readonly program: Program;
  readonly inputs: readonly (Input & { register: number })[];
  /** They lie side by side, in this order. */
  readonly cells: readonly { name: string; register: number; size: number }[];
  /** A measure of the work in one step. */
  readonly operations: number;
  /** For one of the results. */
  registerOf(value: Value): number;
}

const UNASSIGNED = -1;
const FOR_GOOD = 0x7fffffff;

/** The values that the results need, in order; and for each, the id of the last value that reads it. */
function trace(graph: Graph, results: readonly Value[]): { needed: Value[]; lastUse: Int32Array } {
  const lastUse = new Int32Array(graph.values.length).fill(UNASSIGNED);
  const pending: Value[] = [];
  const use = (value: Value, until: number): void => {
    if (lastUse[value.id] === UNASSIGNED) pending.push(value);
    lastUse[value.id] = Math.max(lastUse[value.id]!, until);
  };
  for (const result of results) use(result, FOR_GOOD);
  for (let value = pending.pop(); value; value = pending.pop()) {
    // A constant with operands is a recipe, whose parts are read after the step.
    for (const operand of value.operands) use(operand, value.op === CONSTANT ? FOR_GOOD : value.id);
    const next = value.op === CELL && graph.cells.get(value)!.next;
    if (next) use(next, next.id);
  }
  return { needed: graph.values.filter(({ id }) => lastUse[id] !== UNASSIGNED), lastUse };
}

function recipesOf(texts: Texts, registers: Int32Array): Pick<Program, "texts" | "items" | "chars"> {
  const room = { items: 2, chars: 0 };
  const recipes = texts.recipes.map((value): Recipe => {
    if (registers[value.id] === UNASSIGNED) return { kind: TEXT_LITERAL, literal: "", registers: [] };
    const { recipe, work, chars } = texts.about(value)!;
    const { parts, ...rest } = recipe!;
    room.items = Math.max(room.items, 3 * work);
    room.chars = Math.max(room.chars, chars);
    return { ...rest, registers: parts.map(({ id }) => registers[id]!) };
  });
  return { texts: recipes, ...room };
}

/** `results` must be steady values. */
export function assemble(graph: Graph, texts: Texts, results: readonly Value[]): Assembly {
  const { needed, lastUse } = trace(graph, results);
  const instructions = needed.filter(({ op }) => op >= 0);
  const registers = new Int32Array(graph.values.length).fill(UNASSIGNED);
  const initial: number[] = [0];
  const reserve = (value: Value, bits = 0, size = 1): number => {
    registers[value.id] = initial.length;
    for (let i = 0; i < size; i++) initial.push(bits);
    return registers[value.id]!;
  };

  registers[graph.seed.id] = SEED_REGISTER;
  const inputs = needed
    .filter(({ op }) => op === INPUT)
    .map((value) => ({ ...graph.inputs.get(value)!, register: reserve(value) }));
  const copies: [cell: Value, next: Value][] = [];
  const cells = needed
    .filter(({ op }) => op === CELL)
    .map((cell) => {
      const { name, next } = graph.cells.get(cell)!;
      const [bits, size] = cell.numbers as [number, number];
      const register = reserve(cell, bits, size);
      // Where nothing reads the old value after the new one is made, the new one is made in place.
      if (next && next.op >= 0 && registers[next.id] === UNASSIGNED && lastUse[cell.id]! <= next.id)
        registers[next.id] = register;
      else if (next) copies.push([cell, next]);
      return { name, register, size };
    });
  for (const value of instructions)
    if (lastUse[value.id] === FOR_GOOD && registers[value.id] === UNASSIGNED) reserve(value);
  const columns = initial.length;
  for (const value of needed) if (value.op === CONSTANT) reserve(value, value.numbers[0]);
  const firstTemporary = initial.length;
  for (const [, next] of copies) lastUse[next.id] = FOR_GOOD;

  const code = new Int32Array((instructions.length + copies.length + 1) * INSTRUCTION_WORDS);
  let at = 0;
  const emit = (op: number, result: Value, operands: readonly Value[], numbers: readonly number[]): void => {
    code[at] = op + ((1 + operands.length) << REGISTER_COUNT_SHIFT);
    code[at + 1] = registers[result.id]!;
    operands.forEach(({ id }, i) => (code[at + 2 + i] = registers[id]!));
    numbers.forEach((number, i) => (code[at + 2 + operands.length + i] = number));
    at += INSTRUCTION_WORDS;
  };
  const free: number[] = [];
  for (const value of instructions) {
    for (const { id } of value.operands) {
      if (lastUse[id] !== value.id || registers[id]! < firstTemporary) continue;
      free.push(registers[id]!);
      lastUse[id] = UNASSIGNED;
    }
    if (registers[value.id] === UNASSIGNED) registers[value.id] = free.pop() ?? reserve(value);
    emit(value.op, value, value.operands, value.numbers);
  }
  for (const [cell, next] of copies) emit(OP_COPY, cell, [next], []);

  const writing = needed.reduce(
    (sum, value) =>
      sum + (value.op === CONSTANT && texts.about(value)?.fixed === false ? texts.about(value)!.work : 0),
    0,
  );
  return {
    program: {
      code,
      initial: Int32Array.from(initial),
      columns,
      ...recipesOf(texts, registers),
      stepSeconds: graph.stepSeconds,
    },
    inputs,
    cells,
    operations: instructions.length + copies.length + inputs.length + writing,
    registerOf: (value) => registers[value.id]!,
  };
}
