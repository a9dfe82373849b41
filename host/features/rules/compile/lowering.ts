import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import type { Path } from "../../../kernel/text/index.js";
import type { Call, Expression, Literal } from "../language/expression.js";
import type { Place } from "../read/place.js";
import type { Field, RuleFile } from "../read/shapes.js";
import type { RuleType } from "../vocabulary.js";
import { Graph, type Value } from "./graph.js";
import { Scope } from "./scope.js";
import { Site } from "./site.js";
import { Texts } from "./texts.js";
import type { Mutator } from "../language/mutator.js";

export interface LoweringOptions {
  stepSeconds: number;
  /** The operations that it may take. */
  allowance: number;
  /** Names that the world is known to have, for rules that put a name together. */
  names?: readonly string[];
  /** Told of every expression, and of every option of a selector. */
  onExpression?(expression: Expression, value: Value, scope: Scope): void;
  onOption?(selector: Call, option: Expression, scope: Scope): void;
}

const NOTHING = { number: 0, boolean: false, string: "" };

/** Turns a file's expressions into the values of a graph. */
export class Lowering {
  readonly graph: Graph;
  readonly texts: Texts;
  readonly root: Scope;
  private readonly fields = new Map<Field, Value | undefined>();
  private byPath: Map<string, Field> | undefined;
  private borrowing = false;

  constructor(
    readonly file: RuleFile,
    private readonly options: LoweringOptions,
  ) {
    this.graph = new Graph(options.stepSeconds, options.allowance);
    this.texts = new Texts(this.graph);
    this.root = new Scope(this.graph);
    // Each variable comes after those it reads, so a long chain of them does not become a deep recursion.
    for (const variable of file.variables.values()) this.field(variable);
  }

  /** Undefined for a field that has errors, or that is asked for while it is itself being lowered. */
  field(field: Field): Value | undefined {
    if (this.fields.has(field) || !field.expression) return this.fields.get(field);
    const g = this.graph;
    this.fields.set(field, undefined);
    let value = this.lower(field.expression, this.root);
    // The bounds come first, so that NaN gives one of them.
    if (field.max !== undefined) value = g.min(g.number(field.max), value);
    if (field.min !== undefined) value = g.max(g.number(field.min), value);
    this.fields.set(field, value);
    return value;
  }

  lower(expression: Expression, scope: Scope): Value {
    const value = this.valueOf(expression, scope);
    this.options.onExpression?.(expression, value, scope);
    return value;
  }

  lowerOption(selector: Call, option: Expression, scope: Scope): Value {
    this.options.onOption?.(selector, option, scope);
    return this.lower(option, scope);
  }

  constant(type: RuleType, literal?: Literal): Value {
    if (literal === undefined)
      return type === "list" ? this.texts.list([]) : this.constant(type, NOTHING[type]);
    if (typeof literal === "string") return this.texts.literal(literal);
    return typeof literal === "number" ? this.graph.number(literal) : this.graph.boolean(literal);
  }

  /** The names that a text can hold, where a fact will be looked up by them. */
  namesIn(text: Value, place: Place): string[] {
    const { names, computed } = this.texts.namesIn(text);
    if (!computed) return names;
    const message =
      "A name that is put together matches only names that this file, or a scenario, writes out in full.";
    this.file.report.warn(place, "computed-name", message);
    const all = [...new Set([...names, ...this.file.names, ...(this.options.names ?? [])])];
    this.graph.spend(all.length);
    return all;
  }

  /** The number that the file gives another field. That field cannot in turn borrow from a third. */
  numberAt(path: Path): Value | undefined {
    const keyOf = (keys: Path): string => foldCase(JSON.stringify(keys));
    this.byPath ??= new Map(this.file.fields.map((field) => [keyOf(field.path), field]));
    const field = this.byPath.get(keyOf(path));
    if (field?.type !== "number" || this.borrowing) return undefined;
    this.borrowing = true;
    const value = this.field(field);
    this.borrowing = false;
    return value;
  }

  private valueOf(expression: Expression, scope: Scope): Value {
    switch (expression.kind) {
      case "call":
        return (expression.mutator as Mutator).lower(new Site(this, expression, scope), this.graph);
      case "list":
        return this.texts.list(expression.items.map((item) => this.lower(item, scope)));
      case "variable":
        return this.field(this.file.variables.get(expression.name)!) ?? this.constant(expression.type);
      default:
        return this.constant(expression.type, expression.kind === "literal" ? expression.value : undefined);
    }
  }
}
