import * as op from "../../../../asm/rules/layout.js";
import type { Fact, Part } from "../language/facts.js";

/** Values that no instruction makes. */
export const CONSTANT = -1;
export const INPUT = -2;
export const CELL = -3;
const SEED = -4;

/** What one register will hold. Every value comes after those it is made from. */
export interface Value {
  readonly id: number;
  readonly op: number;
  readonly operands: readonly Value[];
  /** An instruction's plain numbers; the bits of a constant; the initial bits and the size of a cell. */
  readonly numbers: readonly number[];
}

export interface Input {
  readonly fact: Fact;
  readonly key: string | undefined;
  readonly part: Part;
}

/** Thrown when a file passes its allowance, so that a huge one is refused without being compiled. */
export class TooComplex extends Error {}

const NONE: readonly never[] = [];
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

function bitsOf(number: number): number {
  float[0] = number;
  return floatBits[0]!;
}

/** The number that a value always has, if it has one. */
function constantOf(value: Value): number | undefined {
  if (value.op !== CONSTANT) return undefined;
  floatBits[0] = value.numbers[0]!;
  return float[0];
}

/** What the core would work out, for operands that are constant. */
const FOLDS: Record<number, (a: number, b: number) => number | boolean> = {
  [op.OP_ADD]: (a, b) => a + b,
  [op.OP_SUBTRACT]: (a, b) => a - b,
  [op.OP_MULTIPLY]: (a, b) => a * b,
  [op.OP_DIVIDE]: (a, b) => (b === 0 ? 0 : a / b),
  [op.OP_MODULO]: (a, b) => (b === 0 ? 0 : a % b),
  [op.OP_MIN]: (a, b) => (b < a ? b : a),
  [op.OP_MAX]: (a, b) => (a < b ? b : a),
  [op.OP_FLOOR]: Math.floor,
  [op.OP_CEIL]: Math.ceil,
  [op.OP_TRUNCATE]: Math.trunc,
  [op.OP_ABS]: Math.abs,
  [op.OP_LESS]: (a, b) => a < b,
  [op.OP_AT_MOST]: (a, b) => a <= b,
  [op.OP_EQUAL]: (a, b) => a === b,
};

const SELECTING: Record<number, number> = {
  [op.OP_LESS]: op.OP_SELECT_LESS,
  [op.OP_AT_MOST]: op.OP_SELECT_AT_MOST,
  [op.OP_EQUAL]: op.OP_SELECT_EQUAL,
};

/** The operations of a program, without branches. It folds constants, and makes equal operations only once. */
export class Graph {
  readonly values: Value[] = [];
  readonly inputs = new Map<Value, Input>();
  /** Cells keep their value from step to step. Each has a name that is the same in every compilation. */
  readonly cells = new Map<Value, { name: string; next?: Value }>();
  spent = 0;
  private readonly made = new Map<string | number, Value>();
  private readonly cellNames = new Set<string>();

  readonly seed: Value;
  readonly now: Value;
  /** 0 and false are the same bits. */
  readonly zero: Value;
  readonly no: Value;
  readonly yes: Value;
  readonly one: Value;

  constructor(
    readonly stepSeconds: number,
    private readonly allowance: number,
  ) {
    this.seed = this.append(SEED, NONE, NONE);
    this.now = this.instruction(op.OP_NOW, NONE);
    this.no = this.zero = this.bits(0);
    this.yes = this.bits(-1);
    this.one = this.number(1);
  }

  spend(operations: number): void {
    if ((this.spent += operations) > this.allowance) throw new TooComplex();
  }

  /** A value that is shared with no other. */
  append(code: number, operands: readonly Value[], numbers: readonly number[]): Value {
    this.spend(1);
    const value = { id: this.values.length, op: code, operands, numbers };
    this.values.push(value);
    return value;
  }

  instruction(code: number, operands: readonly Value[], numbers: readonly number[] = NONE): Value {
    let key = `${code}`;
    for (const operand of operands) key += `,${operand.id}`;
    for (const number of numbers) key += `;${number}`;
    return this.made.get(key) ?? this.remember(key, this.append(code, operands, numbers));
  }

  number(number: number): Value {
    return this.bits(bitsOf(number));
  }

  boolean(truth: boolean): Value {
    return truth ? this.yes : this.no;
  }

  input(fact: Fact, key?: string, part: Part = "value"): Value {
    const name = `${part} ${fact.index}${key === undefined ? "" : ` ${key}`}`;
    const value = this.made.get(name) ?? this.remember(name, this.append(INPUT, NONE, NONE));
    if (!this.inputs.has(value)) this.inputs.set(value, { fact, key, part });
    return value;
  }

  /** Reads as what it was at the start of the step. With a `size` it is a block, which one instruction owns. */
  cell(name: string, initial = 0, size = 1): Value {
    this.spend(size);
    const cell = this.append(CELL, NONE, [bitsOf(initial), size]);
    this.cells.set(cell, { name: this.cellNames.has(name) ? `${name}#${cell.id}` : name });
    this.cellNames.add(name);
    return cell;
  }

  /** Says what a cell will hold at the next step. */
  commit(cell: Value, next: Value): void {
    if (next !== cell) this.cells.get(cell)!.next = next.op === CELL ? this.steady(next) : next;
  }

  /** The value in a register that is not written again until the next step runs. */
  steady(value: Value): Value {
    return value.op === CELL || value.op === INPUT ? this.instruction(op.OP_COPY, [value]) : value;
  }

  /** How many `unit`s a span of seconds can take, as far as is known now. */
  roomFor(seconds: Value, unit: number, most: number): number {
    return Math.min(most, Math.max(0, Math.ceil((constantOf(seconds) ?? Infinity) / unit) || 0));
  }

  add = (a: Value, b: Value): Value => this.arithmetic(op.OP_ADD, a, b);
  subtract = (a: Value, b: Value): Value => (b === this.zero ? a : this.arithmetic(op.OP_SUBTRACT, a, b));
  multiply = (a: Value, b: Value): Value =>
    a === this.one ? b : b === this.one ? a : this.arithmetic(op.OP_MULTIPLY, a, b);
  divide = (a: Value, b: Value): Value => this.arithmetic(op.OP_DIVIDE, a, b);
  modulo = (a: Value, b: Value): Value => this.arithmetic(op.OP_MODULO, a, b);
  power = (a: Value, b: Value): Value => this.instruction(op.OP_POWER, [a, b]);
  min = (a: Value, b: Value): Value => this.arithmetic(op.OP_MIN, a, b);
  max = (a: Value, b: Value): Value => this.arithmetic(op.OP_MAX, a, b);
  floor = (a: Value): Value => this.arithmetic(op.OP_FLOOR, a);
  ceil = (a: Value): Value => this.arithmetic(op.OP_CEIL, a);
  truncate = (a: Value): Value => this.arithmetic(op.OP_TRUNCATE, a);
  abs = (a: Value): Value => this.arithmetic(op.OP_ABS, a);
  round = (a: Value): Value => this.floor(this.add(a, this.number(0.5)));
  less = (a: Value, b: Value): Value => this.arithmetic(op.OP_LESS, a, b);
  atMost = (a: Value, b: Value): Value => this.arithmetic(op.OP_AT_MOST, a, b);
  equal = (a: Value, b: Value): Value => this.arithmetic(op.OP_EQUAL, a, b);
  nonZero = (a: Value): Value => this.not(this.equal(a, this.zero));
  /** An absent fact is NaN. */
  isPresent = (a: Value): Value => this.equal(a, a);
  orElse = (a: Value, b: Value): Value => this.select(this.isPresent(a), a, b);
  /** 1 for true and 0 for false. */
  count = (mask: Value): Value => this.select(mask, this.one, this.zero);
  not = (mask: Value): Value => this.unless(this.yes, mask);
  random = (key: number, everyStep: boolean): Value =>
    this.instruction(op.OP_RANDOM, [this.seed], [key, +everyStep]);

  clamp(value: Value, min: Value | undefined, max: Value | undefined): Value {
    const capped = max ? this.min(value, max) : value;
    return min ? this.max(capped, min) : capped;
  }

  /** Time is counted in steps, so that ten steps of 0.1 s make exactly one second. */
  seconds(steps: Value): Value {
    const isExact = Math.fround(this.stepSeconds) === this.stepSeconds;
    return isExact
      ? this.multiply(steps, this.number(this.stepSeconds))
      : this.instruction(op.OP_SECONDS, [steps]);
  }

  and(a: Value, b: Value): Value {
    if (a === this.no || b === this.yes || a === b) return a;
    if (b === this.no || a === this.yes) return b;
    if (this.isNegation(b)) return this.unless(a, b.operands[1]!);
    return this.isNegation(a) ? this.unless(b, a.operands[1]!) : this.instruction(op.OP_AND, [a, b]);
  }

  or(a: Value, b: Value): Value {
    if (a === this.yes || b === this.no || a === b) return a;
    return b === this.yes || a === this.no ? b : this.instruction(op.OP_OR, [a, b]);
  }

  /** a and not b. */
  unless(a: Value, b: Value): Value {
    if (a === this.no || b === this.no) return a;
    if (b === this.yes || a === b) return this.no;
    return this.isNegation(b) ? this.and(a, b.operands[1]!) : this.instruction(op.OP_UNLESS, [a, b]);
  }

  select(mask: Value, a: Value, b: Value): Value {
    if (mask === this.yes || a === b) return a;
    if (mask === this.no) return b;
    if (this.isNegation(mask)) return this.select(mask.operands[1]!, b, a);
    if (a === this.yes && b === this.no) return mask;
    if (a === this.no && b === this.yes) return this.not(mask);
    const fused = SELECTING[mask.op];
    if (fused) return this.instruction(fused, [...mask.operands, a, b]);
    if (b === this.no) return this.and(mask, a);
    return a === this.no ? this.unless(b, mask) : this.instruction(op.OP_SELECT, [mask, a, b]);
  }

  private isNegation(mask: Value): boolean {
    return mask.op === op.OP_UNLESS && mask.operands[0] === this.yes;
  }

  private bits(bits: number): Value {
    return this.made.get(bits) ?? this.remember(bits, this.append(CONSTANT, NONE, [bits]));
  }

  private remember(key: string | number, value: Value): Value {
    this.made.set(key, value);
    return value;
  }

  private arithmetic(code: number, a: Value, b?: Value): Value {
    const [first, second] = [constantOf(a), b ? constantOf(b) : 0];
    if (first === undefined || second === undefined) return this.instruction(code, b ? [a, b] : [a]);
    const folded = FOLDS[code]!(first, second);
    return typeof folded === "boolean" ? this.boolean(folded) : this.number(folded);
  }
}
