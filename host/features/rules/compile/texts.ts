import * as layout from "../../../../asm/rules/layout.js";
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { CONSTANT, type Graph, type Value } from "./graph.js";

/** Writing a text out recurses in the core. */
const DEEPEST = 250;
const CHARS_PER_OPERATION = 16;

/** What is known of a string or a list before it runs. The sizes are upper bounds. */
export interface Text {
  readonly items: number;
  readonly chars: number;
  /** The steps that writing it out takes, and how deep they nest. */
  readonly work: number;
  readonly depth: number;
  /** Whether it is the same at every step. */
  readonly fixed: boolean;
  /** The texts that its strings come from. */
  readonly sources: readonly Value[];
  /** For a selection between two sources. */
  readonly mask?: Value;
  readonly recipe?: { kind: number; literal?: string; parts: readonly Value[]; capacity?: number };
}

/** Strings and lists. A register holds the index of a recipe, so only choosing between them costs anything. */
export class Texts {
  /** The constants that stand for recipes, by index. */
  readonly recipes: Value[] = [];
  workPerStep = 0;
  private readonly known = new Map<Value, Text>();
  private readonly literals = new Map<string, Value>();
  private readonly lists = new Map<string, Value>();
  private readonly orders = new Map<Value, Value[]>();

  constructor(private readonly graph: Graph) {}

  about(value: Value): Text | undefined {
    return this.known.get(value);
  }

  /** Accounts for one more place that writes a text out, so that many readers of one long text are limited too. */
  willWrite(value: Value): number {
    const { work, chars, fixed } = this.get(value);
    const cost = work + Math.floor(chars / CHARS_PER_OPERATION);
    this.graph.spend(cost);
    if (!fixed) this.workPerStep += cost;
    return cost;
  }

  literal(literal: string): Value {
    let value = this.literals.get(literal);
    if (value) return value;
    const recipe = { kind: layout.TEXT_LITERAL, literal, parts: [] };
    value = this.define({
      items: 1,
      chars: literal.length,
      work: 1,
      depth: 0,
      fixed: true,
      sources: [],
      recipe,
    });
    this.literals.set(literal, value);
    return value;
  }

  list(parts: readonly Value[]): Value {
    if (parts.length === 1) return parts[0]!;
    const key = parts.map(({ id }) => id).join();
    const shared = this.lists.get(key);
    if (shared) return shared;
    const text = { items: 0, chars: 0, work: 1, depth: 1, fixed: true };
    for (const part of parts.map((value) => this.get(value))) {
      text.items += part.items;
      text.chars += part.chars;
      text.work += part.work;
      text.depth = Math.max(text.depth, part.depth + 1);
      text.fixed &&= part.fixed;
    }
    const value = this.define({ ...text, sources: parts, recipe: { kind: layout.TEXT_LIST, parts } });
    this.lists.set(key, value);
    return value;
  }

  number(number: Value, decimal: boolean): Value {
    const recipe = {
      kind: decimal ? layout.TEXT_DECIMAL : layout.TEXT_WHOLE,
      parts: [this.graph.steady(number)],
    };
    const chars = layout.NUMBER_CHARS;
    return this.define({
      items: 1,
      chars,
      work: chars,
      depth: 1,
      fixed: number.op === CONSTANT,
      sources: [],
      recipe,
    });
  }

  join(list: Value, separator: Value): Value {
    const [parts, between] = [this.get(list), this.get(separator)];
    const chars = parts.chars + parts.items * between.chars;
    return this.define({
      items: 1,
      chars,
      work: parts.work + parts.items * between.work + chars,
      depth: Math.max(parts.depth, between.depth) + 1,
      fixed: parts.fixed && between.fixed,
      sources: [],
      recipe: { kind: layout.TEXT_JOINED, parts: [list, separator] },
    });
  }

  select(mask: Value, a: Value, b: Value): Value {
    const value = this.graph.select(mask, a, b);
    if (this.known.has(value)) return value;
    const most = (size: "items" | "chars" | "work" | "depth"): number =>
      Math.max(this.get(a)[size], this.get(b)[size]);
    const sizes = { items: most("items"), chars: most("chars"), work: most("work"), depth: most("depth") };
    this.known.set(value, { ...sizes, fixed: false, sources: [a, b], mask });
    return value;
  }

  /** The string as it last was `where` that held, and whether it changed at this step. */
  hold(name: string, where: Value, string: Value): { text: Value; changed: Value } {
    const { chars: capacity } = this.get(string);
    this.willWrite(string);
    const block = this.graph.cell(name, 0, 1 + capacity);
    const changed = this.graph.instruction(layout.OP_HOLD, [where, string, block], [capacity]);
    const recipe = { kind: layout.TEXT_HELD, parts: [block], capacity };
    const text = {
      items: 1,
      chars: capacity,
      work: 1 + capacity,
      depth: 1,
      fixed: false,
      sources: [string],
      recipe,
    };
    return { text: this.define(text, changed), changed };
  }

  /** `count` strings of a list, as last drawn. */
  choose(
    name: string,
    key: number,
    where: Value,
    list: Value,
    weights: readonly (readonly [string, Value])[],
    count: Value,
  ): Value {
    const g = this.graph;
    const from = this.get(list);
    const parts = [list, ...weights.flatMap(([item, weight]) => [this.literal(item), g.steady(weight)])];
    const work = from.work * (1 + weights.length) + from.items ** 2;
    const weighted = this.define({
      ...from,
      work,
      fixed: false,
      mask: undefined,
      sources: [],
      recipe: { kind: layout.TEXT_WEIGHTS, parts },
    });
    this.willWrite(weighted);
    const block = g.cell(name, 0, 1 + from.items);
    const drawing = g.instruction(layout.OP_CHOOSE, [where, weighted, count, block, g.seed], [key]);
    const recipe = { kind: layout.TEXT_CHOSEN, parts: [block], capacity: from.items };
    return this.define(
      { ...from, depth: from.depth + 1, fixed: false, mask: undefined, sources: [list], recipe },
      drawing,
    );
  }

  /** Whether the string is `name`, or the list has it. Among literals this needs no text at all when it runs. */
  has(text: Value, name: string): Value {
    const g = this.graph;
    const wanted = foldCase(name);
    const answers = new Map<Value, Value>();
    const order = this.orderOf(text);
    g.spend(order.length >> 3);
    for (const value of order) {
      const { mask, recipe, sources } = this.get(value);
      const found = sources.map((source) => answers.get(source)!);
      if (mask) answers.set(value, g.select(mask, found[0]!, found[1]!));
      else if (recipe!.literal !== undefined)
        answers.set(value, g.boolean(foldCase(recipe!.literal) === wanted));
      else if (recipe!.kind === layout.TEXT_LIST)
        answers.set(
          value,
          found.reduce((a, b) => g.or(a, b), g.no),
        );
      else answers.set(value, found[0] === g.no ? g.no : this.search(value, name));
    }
    return answers.get(text)!;
  }

  /** The literals that a text can have, and whether it can have strings that are put together too. */
  namesIn(text: Value): { names: string[]; computed: boolean } {
    const leaves = this.orderOf(text)
      .map((value) => this.get(value))
      .filter(({ sources }) => sources.length === 0);
    const names = leaves.flatMap(({ recipe }) => recipe!.literal ?? []);
    return {
      names,
      computed: leaves.some(
        ({ recipe }) => recipe!.literal === undefined && recipe!.kind !== layout.TEXT_LIST,
      ),
    };
  }

  private search(text: Value, name: string): Value {
    this.willWrite(text);
    return this.graph.instruction(layout.OP_HAS, [text, this.literal(name)]);
  }

  private get(value: Value): Text {
    return this.known.get(value)!;
  }

  /** A text and all its sources, each after its own. */
  private orderOf(text: Value): Value[] {
    let order = this.orders.get(text);
    if (order) return order;
    const reached = new Set([text]);
    for (const value of reached) for (const source of this.get(value).sources) reached.add(source);
    this.graph.spend(reached.size);
    order = [...reached].sort((a, b) => a.id - b.id);
    this.orders.set(text, order);
    return order;
  }

  /** `filler` is the instruction that fills the recipe's block. */
  private define(text: Text, filler?: Value): Value {
    const { parts, literal } = text.recipe!;
    this.graph.spend(
      text.depth > DEEPEST
        ? Infinity
        : literal === undefined
          ? text.work
          : literal.length / CHARS_PER_OPERATION,
    );
    const value = this.graph.append(CONSTANT, filler ? [...parts, filler] : parts, [this.recipes.length]);
    this.recipes.push(value);
    this.known.set(value, text);
    return value;
  }
}
