import type { Path } from "../../../kernel/text/index.js";
import type { Call, Expression, Literal } from "../language/expression.js";
import type { Graph, Value } from "./graph.js";
import type { Scope } from "./scope.js";
import { State } from "./state.js";
import type { Texts } from "./texts.js";
import type { RuleType } from "../vocabulary.js";
import type { Place } from "../read/place.js";

export type Option = readonly [when: Value, option: Expression];

/** How a site has the expressions in its fields compiled. */
interface Lowering {
  readonly graph: Graph;
  readonly texts: Texts;
  lower(expression: Expression, scope: Scope): Value;
  lowerOption(selector: Call, option: Expression, scope: Scope): Value;
  constant(type: RuleType, literal?: Literal): Value;
  namesIn(text: Value, place: Place): string[];
  numberAt(path: Path): Value | undefined;
}

/** One use of a mutator, as its row of the table sees it. Ask for each field once: it may hold state. */
export class Site extends State {
  readonly texts: Texts;

  constructor(
    private readonly lowering: Lowering,
    readonly call: Call,
    scope: Scope,
  ) {
    super(lowering.graph, call.place, scope);
    this.texts = lowering.texts;
  }

  has(field: string): boolean {
    return this.call.fields.has(field);
  }

  value(expression: Expression): Value {
    return this.lowering.lower(expression, this.scope);
  }

  find(field: string): Value | undefined {
    const given = this.call.fields.get(field);
    return given && this.value(given);
  }

  /** The field, or its default. */
  get(field: string): Value {
    const { type, default: fallback } = this.call.mutator.fields[field]!;
    return this.find(field) ?? this.lowering.constant(type === "slot" ? this.call.type : type, fallback);
  }

  /** A required field that is evaluated only in some worlds. */
  getWhere(field: string, mask: Value): Value {
    return this.lowering.lower(
      this.call.fields.get(field)!,
      this.scope.where(() => mask),
    );
  }

  entries(field: string): Expression[] {
    return this.call.arrays.get(field) ?? [];
  }

  literal(field: string): string {
    const given = this.call.fields.get(field);
    return given?.kind === "literal" ? String(given.value) : "";
  }

  namesIn(text: Value): string[] {
    return this.lowering.namesIn(text, this.place);
  }

  numberAt(path: Path): Value | undefined {
    return this.lowering.numberAt(path);
  }

  branch(condition: Value, then: string, otherwise: string): Value {
    const { fields, type, place } = this.call;
    return this.choose(
      [[condition, fields.get(then) ?? { kind: "nothing", type, place }]],
      fields.get(otherwise),
    );
  }

  /** The first option whose condition holds; else `otherwise`, which may be one of them; else nothing. */
  choose(options: readonly Option[], otherwise: Expression | undefined): Value {
    const { graph: g, lowering, call } = this;
    const passed = [g.no];
    const anyBefore = (count: number): Value => {
      while (passed.length <= count) passed.push(g.or(passed.at(-1)!, options[passed.length - 1]![0]));
      return passed[count]!;
    };
    const none = (): Value => g.not(anyBefore(options.length));
    const lower = (option: Expression, chosen: () => Value): Value =>
      lowering.lowerOption(call, option, this.scope.where(chosen));

    const values = options.map(([when, option], i) =>
      lower(option, () => g.or(g.unless(when, anyBefore(i)), option === otherwise ? none() : g.no)),
    );
    const twice = options.findIndex(([, option]) => option === otherwise);
    const rest = values[twice] ?? (otherwise ? lower(otherwise, none) : lowering.constant(call.type));
    const selector = call.type === "string" || call.type === "list" ? this.texts : g;
    return values.reduceRight((later, value, i) => selector.select(options[i]![0], value, later), rest);
  }
}
