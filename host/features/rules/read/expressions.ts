import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type JsonArray, type JsonNode, type JsonObject, quote } from "../../../kernel/text/index.js";
import type { Expression } from "../language/expression.js";
import type { Place } from "./place.js";
import type { Language } from "../language/language.js";
import type { Mutator } from "../language/mutator.js";
import type { RuleType } from "../vocabulary.js";
import { readCall } from "./calls.js";
import { fits, memberNamed, textOf, TYPE_NAMES } from "./nodes.js";
import { describe, itemPlace, type Report } from "./report.js";

/** Checks expressions from the outside in: the place where one stands decides its type. */
export class ExpressionReader {
  /** The declared variables. One whose declaration is broken has no type. */
  readonly variables = new Map<string, RuleType | undefined>();
  /** The reads of variables since this was last emptied. */
  reads: { name: string; place: Place }[] = [];
  readonly names = new Set<string>();
  /** Errors that leave their field working. */
  private harmless = 0;

  constructor(
    readonly language: Language,
    readonly report: Report,
  ) {}

  get breakingErrors(): number {
    return this.report.counts.error - this.harmless;
  }

  /** What stands directly on a module's field. Undefined if it has errors. */
  field(node: JsonNode, place: Place, type: RuleType): Expression | undefined {
    const errors = this.breakingErrors;
    if (type === "list" && node.type === "string") {
      this.report.error(
        place,
        "wrong-type",
        `Expected a list, not a lone string. Write [${quote(node.value)}].`,
      );
    }
    const isPerPlayer = node.type === "array" && type !== "list" && this.language.perPlayer;
    const expression = isPerPlayer ? this.perPlayer(node, place, type) : this.read(node, place, type);
    return this.breakingErrors === errors ? expression : undefined;
  }

  read(node: JsonNode, place: Place, type: RuleType): Expression {
    if (node.type === "object") return this.object(node, place, type);
    if (node.type === "array" && type === "list")
      return { kind: "list", type, place, items: this.items(node, place, type) };
    if (node.type === "array") {
      const hint = this.language.mutators.has("byplayercount") ? " Inside a mutator, use ByPlayerCount." : "";
      this.report.error(place, "wrong-type", `Expected ${TYPE_NAMES[type]}, not an array.${hint}`);
    } else if (node.type !== "null") {
      if (node.type === "string") this.names.add(node.value);
      if (fits(node.type, type)) return { kind: "literal", type: node.type, place, value: node.value };
      this.report.mismatch(place, TYPE_NAMES[type], node);
    } else if (type === "number") {
      this.report.warn(place, "wrong-type", "Expected a number, not null. It counts as 0.");
    }
    return { kind: "nothing", type, place };
  }

  items({ items }: JsonArray, place: Place, type: RuleType): Expression[] {
    return items.map((item, i) => this.read(item, itemPlace(place, i, item), type));
  }

  /** The type of a value in a place that declares none. */
  infer(node: JsonNode): RuleType | undefined {
    if (node.type !== "object")
      return node.type === "array" ? "list" : node.type === "null" ? undefined : node.type;
    const mutator = this.mutatorOf(node);
    if (!mutator) return this.variables.get(textOf(memberNamed(node, "var")?.node));
    if (mutator.result !== "slot") return mutator.result;
    const types = node.members.flatMap(({ key, node: given }) => {
      const [, field] =
        Object.entries(mutator.fields).find(([name]) => foldCase(name) === foldCase(key)) ?? [];
      if ((field ?? mutator.others)?.type !== "slot" || foldCase(key) === "mutate") return [];
      return (field?.many && given.type === "array" ? given.items : [given]).map((option) =>
        this.infer(option),
      );
    });
    return types.includes("list") ? "list" : types.find(Boolean);
  }

  private mutatorOf(node: JsonObject): Mutator | undefined {
    const name = memberNamed(node, "mutate")?.node;
    return name?.type === "string" ? this.language.mutators.get(foldCase(name.value)) : undefined;
  }

  private perPlayer(node: JsonArray, place: Place, type: RuleType): Expression {
    if (node.items.length === 0)
      this.report.warn(place, "missing-field", "An empty array has no value for any player count.");
    const arrays = new Map([["Values", this.items(node, place, type)]]);
    return {
      kind: "call",
      type,
      place,
      mutator: this.language.perPlayer!,
      fields: new Map(),
      arrays,
      others: [],
    };
  }

  private object(node: JsonObject, place: Place, type: RuleType): Expression {
    const { report } = this;
    const mutator = this.mutatorOf(node);
    if (mutator) return readCall(this, mutator, node, place, type);
    const members = report.members(node, place);
    const [named, variable] = ["mutate", "var"].map((key) => members.find(({ folded }) => folded === key));
    if (named?.node.type === "string") {
      const hint = report.hint(
        named.node.value,
        [...this.language.mutators.values()].map(({ name }) => name),
      );
      report.error(named.place, "unknown-mutator", `There is no mutator ${quote(named.node.value)}.${hint}`);
    } else if (named) {
      report.mismatch(named.place, "the name of a mutator", named.node);
    } else if (variable) {
      for (const other of members) {
        if (other !== variable)
          report.errorKey(other.place, "unknown-field", `"Var" stands alone, without ${quote(other.key)}.`);
      }
      if (variable.node.type === "string")
        return this.variable(variable.node.value, variable.place, place, type);
      report.mismatch(variable.place, "the name of a variable", variable.node);
    } else {
      const hint =
        members
          .slice(0, 20)
          .map(({ key }) => report.hint(key, ["Mutate", "Var"]))
          .find(Boolean) ?? "";
      report.error(
        place,
        "wrong-type",
        `Expected ${TYPE_NAMES[type]}, not ${describe(node)} without "Mutate" or "Var".${hint}`,
      );
    }
    return { kind: "nothing", type, place };
  }

  private variable(name: string, namePlace: Place, place: Place, type: RuleType): Expression {
    const declared = this.variables.get(name);
    if (declared && fits(declared, type)) {
      this.reads.push({ name, place: namePlace });
      return { kind: "variable", type, place, name };
    }
    if (declared) {
      this.harmless++;
      this.report.error(
        namePlace,
        "wrong-type",
        `Expected ${TYPE_NAMES[type]}, but the variable ${quote(name)} is ${TYPE_NAMES[declared]}.`,
      );
    } else if (!this.variables.has(name)) {
      this.harmless++;
      this.report.error(
        namePlace,
        "missing-variable",
        `There is no variable ${quote(name)}.${this.report.hint(name, this.variables.keys())}`,
      );
    }
    return { kind: "nothing", type, place };
  }
}
