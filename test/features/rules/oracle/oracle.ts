// An evaluator that shares no code with the compiler: a tree of closures that walks only the chosen branches.
import { byIndex, deepRock } from "./deep-rock.js";
import { f32, Node, NOTHING, type Path, type Rule, type Type } from "./node.js";
import { stateful } from "./stateful.js";
import { stateless } from "./stateless.js";
import { OracleWorld } from "./world.js";

export const BUILDERS = { ...stateless, ...stateful, ...deepRock };
const builders = new Map(Object.entries(BUILDERS).map(([name, build]) => [name.toLowerCase(), build]));
const VARIABLE_TYPES = { float: "number", boolean: "boolean", string: "string", strings: "list" };

export interface OracleField {
  path: Path;
  type: Type;
}

export class Oracle {
  readonly world: OracleWorld;
  readonly resets: (() => void)[] = [];
  /** Of the last step, one for each field. */
  readonly values: unknown[];
  private readonly variables = new Map<string, Rule>();
  private readonly rules: Rule[];
  private readonly file: Node;

  constructor(json: object, fields: readonly OracleField[], stepSeconds = 1) {
    this.world = new OracleWorld(stepSeconds);
    this.file = new Node(this, json, "number", []);
    this.rules = fields.map(({ path, type }) => {
      const isVariable =
        String(path[0]).toLowerCase() === "vars" && String(path[2]).toLowerCase() === "value";
      return isVariable
        ? this.variable(String(path[1]))
        : this.field(
            path.reduce((inner, key) => inner[key], json),
            type,
            path,
          );
    });
    this.values = fields.map(() => undefined);
  }

  start(seed: number, facts: Record<string, unknown> = {}) {
    this.world.reset(seed);
    this.world.set(facts, true);
    for (const reset of this.resets) reset();
  }

  step() {
    const { rules, values } = this;
    for (let i = 0; i < rules.length; i++) values[i] = rules[i]();
    this.world.step++;
  }

  build(json: unknown, type: Type, path: Path): Rule {
    if (Array.isArray(json) && json.every((item) => typeof item === "string")) return () => json;
    if (Array.isArray(json)) {
      const items = json.map((item, i) => this.build(item, type, [...path, i]));
      return () => {
        const list: string[] = [];
        for (const item of items) for (const name of item()) list.push(name);
        return list;
      };
    }
    if (typeof json !== "object" || json === null) {
      const value =
        typeof json === "number"
          ? f32(json)
          : json === null
            ? NOTHING[type]
            : type === "list"
              ? [json]
              : json;
      return () => value;
    }
    const node = new Node(this, json, type, path);
    const rule = node.raw("Mutate")
      ? builders.get(node.raw("Mutate").toLowerCase())!(node, this.world)
      : this.variable(node.raw("Var"));
    if (type !== "list") return rule;
    return () => {
      const value = rule();
      return typeof value === "string" ? [value] : value;
    };
  }

  private field(json: unknown, type: Type, path: Path): Rule {
    if (!Array.isArray(json) || type === "list") return this.build(json, type, path);
    const entries = json.map((item, i) => this.build(item, type, [...path, i]));
    return byIndex(entries, () => (this.world.facts.DwarfCount as number) - 1, NOTHING[type]);
  }

  /** Worked out once a step, by whoever reads it first. */
  private variable(name: string): Rule {
    if (this.variables.has(name)) return this.variables.get(name)!;
    const declared = new Node(this, this.file.raw("Vars")[name], "number", []);
    const rule = this.field(declared.raw("Value"), VARIABLE_TYPES[declared.raw("Type").toLowerCase()], [
      "Vars",
      name,
      "Value",
    ]);
    const state = declared.state(() => ({ step: -1, value: undefined }));
    this.variables.set(name, () => {
      if (state.step !== this.world.step) [state.step, state.value] = [this.world.step, rule()];
      return state.value;
    });
    return this.variables.get(name)!;
  }
}
