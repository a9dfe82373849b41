import * as layout from "../../../../asm/rules/layout.js";
import type { CoreInstance } from "../instance.js";
import { foldCase, type Program, type Recipe, REGISTER_COUNT_SHIFT, SEED_REGISTER } from "./program.js";
import { ONE_WORLD, type Tiling } from "./tiling.js";

export interface RuleExports {
  stepWorld(machine: number, step: number): void;
  stepTiles(machine: number, step: number, tiles: number): void;
  scrambleSeed(seed: number): number;
  writeRuleItems(machine: number, world: number, text: number): number;
  writeRuleString(machine: number, world: number, text: number): number;
  tallyRules(columns: number, count: number, tallies: number, worlds: number): void;
}

const roundUp = (words: number): number => Math.ceil(words / layout.LINE_WORDS) * layout.LINE_WORDS;
const wordsAfter = ({ literal, registers }: Recipe): number => literal?.length ?? registers.length;

/** A program in the core's memory, for one world or for tiles of them. Places are indexes of `core.f32`. */
export class Machine {
  private readonly wasm: RuleExports;
  private readonly allocation: number;
  private readonly header: number;
  private readonly registers: number;
  private readonly items: number;
  private readonly chars: number;
  /** The words that a column, and a shared register, take. */
  private readonly stride: number;
  private readonly width: number;
  private readonly tiles: number;

  constructor(
    readonly core: CoreInstance,
    readonly program: Program,
    { tiles, width, stride = width }: Tiling = ONE_WORLD,
  ) {
    const { code, initial, columns, texts } = program;
    this.wasm = core.exports<RuleExports>();
    [this.tiles, this.width, this.stride] = [tiles, width, stride];
    const sizes = [
      layout.HEADER_WORDS + code.length,
      columns * this.stride + (initial.length - columns) * this.width,
      texts.reduce((sum, text) => sum + layout.TEXT_WORDS + wordsAfter(text), 0),
      program.items,
      program.chars,
    ].map(roundUp) as [number, number, number, number, number];
    this.allocation = core.allocate(4 * sizes.reduce((sum, size) => sum + size, layout.LINE_WORDS));
    this.header = roundUp(this.allocation / 4);
    this.registers = this.header + sizes[0];
    const recipes = this.registers + sizes[1];
    this.items = recipes + sizes[2];
    this.chars = this.items + sizes[3];

    const point = (field: number, place: number): number => (core.i32[this.header + field] = place * 4);
    point(layout.HEADER_CODE, this.header + layout.HEADER_WORDS);
    point(layout.HEADER_TEXTS, recipes);
    point(layout.HEADER_STRIDE, this.stride);
    point(layout.HEADER_TILE_BYTES, this.width);
    point(layout.HEADER_ITEMS, this.items);
    point(layout.HEADER_CHARS, this.chars);
    point(layout.HEADER_END, this.chars + sizes[4]);
    new Float64Array(core.u8.buffer, (this.header + layout.HEADER_STEP_SECONDS) * 4, 1)[0] =
      program.stepSeconds;
    this.linkCode(this.header + layout.HEADER_WORDS);
    this.linkTexts(recipes);
  }

  /** Where a register keeps a world's value. */
  placeOf(register: number, world = 0): number {
    const { columns } = this.program;
    return register < columns
      ? this.registers + register * this.stride + world
      : this.registers + columns * this.stride + (register - columns) * this.width;
  }

  isColumn(register: number): boolean {
    return register < this.program.columns;
  }

  /** Starts afresh. World n gets `seed + n`; those from `worlds` on repeat the first. */
  reset(seed: number, worlds = 1): void {
    const { i32 } = this.core;
    const { initial } = this.program;
    if (this.tiles === 0) i32.set(initial, this.registers);
    else
      initial.forEach((bits, register) => i32.fill(bits, this.placeOf(register), this.placeOf(register + 1)));
    for (let world = 0; world < this.stride; world++) {
      i32[this.placeOf(SEED_REGISTER, world)] = this.wasm.scrambleSeed(
        (seed + (world < worlds ? world : 0)) | 0,
      );
    }
  }

  /** Gives a column the same value in every world. */
  fill(register: number, value: number): void {
    const place = this.placeOf(register);
    this.core.f32.fill(value, place, place + this.stride);
  }

  step(step: number): void {
    if (this.tiles === 0) this.wasm.stepWorld(this.header * 4, step);
    else this.wasm.stepTiles(this.header * 4, step, this.tiles);
  }

  number(register: number, world = 0): number {
    return this.core.f32[this.placeOf(register, world)]!;
  }

  string(register: number, world = 0): string {
    return this.write(this.core.i32[this.placeOf(register, world)]!, world);
  }

  list(register: number, world = 0): string[] {
    const { i32 } = this.core;
    const count = this.wasm.writeRuleItems(this.header * 4, world, i32[this.placeOf(register, world)]!);
    return Array.from(i32.slice(this.items, this.items + count), (text) => this.write(text, world));
  }

  free(): void {
    this.core.release(this.allocation);
  }

  private write(text: number, world: number): string {
    const { literal } = this.program.texts[text]!;
    if (literal !== undefined) return literal;
    const length = this.wasm.writeRuleString(this.header * 4, world, text);
    let written = "";
    for (let i = 0; i < length; i++) written += String.fromCharCode(this.core.i32[this.chars + i]! & 0xffff);
    return written;
  }

  private operand(register: number): number {
    return this.placeOf(register) * 4 + (this.tiles && this.isColumn(register) ? layout.COLUMN_FLAG : 0);
  }

  private linkCode(start: number): void {
    const { i32 } = this.core;
    const { code } = this.program;
    i32.set(code, start);
    for (let at = 0, inTiles = false; at < code.length; at += layout.INSTRUCTION_WORDS) {
      inTiles ||= code[at] === layout.OP_END;
      const count = code[at]! >> REGISTER_COUNT_SHIFT;
      i32[start + at]! -= count << REGISTER_COUNT_SHIFT;
      for (let i = at + 1; i <= at + count; i++)
        i32[start + i] = inTiles ? this.operand(code[i]!) : this.placeOf(code[i]!) * 4;
    }
  }

  private linkTexts(start: number): void {
    const { i32 } = this.core;
    let free = start + this.program.texts.length * layout.TEXT_WORDS;
    this.program.texts.forEach((text, index) => {
      const { kind, literal = "", capacity } = text;
      const operands = text.registers.map((register) => this.operand(register));
      const isSeries =
        kind === layout.TEXT_LITERAL || kind === layout.TEXT_LIST || kind === layout.TEXT_WEIGHTS;
      const words = isSeries ? [free * 4, wordsAfter(text)] : [operands[0]!, capacity ?? operands[1] ?? 0];
      i32.set([kind, ...words], start + index * layout.TEXT_WORDS);
      i32.set(operands, free);
      const folded = foldCase(literal);
      for (let i = 0; i < literal.length; i++)
        i32[free + i] = literal.charCodeAt(i) | (folded.charCodeAt(i) << 16);
      free += wordsAfter(text);
    });
  }
}
