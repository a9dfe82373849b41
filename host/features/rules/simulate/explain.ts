import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { fail } from "../../../errors.js";
import { didYouMean, formatPath, type Path, quote } from "../../../kernel/text/index.js";
import { type CompileOptions, type FieldValue, readable, readRegister } from "../compile/compile.js";
import type { Value } from "../compile/graph.js";
import type { Scope } from "../compile/scope.js";
import { childrenOf, type Expression } from "../language/expression.js";
import { pathOf, type Place } from "../read/place.js";
import type { Field, RuleFile } from "../read/shapes.js";
import { shortest } from "../run/decimal.js";
import type { World } from "../run/world.js";
import { type Mission, playOnce } from "./run.js";

export interface Explanation {
  /** From the node above, or from the top of the file. */
  path: Path;
  line: number;
  mutator?: string;
  variable?: string;
  /** Absent, like `parts`, in an option that was not chosen. */
  value?: FieldValue;
  parts?: Explanation[];
}

/** How deep a chain of variables is followed. */
const DEEPEST = 400;

/** The fields at or under a path, which may be written as messages write it, with dots alone, or with slashes. */
export function fieldsAt({ fields }: RuleFile, written: string): Field[] {
  const wanted = foldCase(written.replace(/^\//, ""));
  const spellings = (path: Path): string[] => [formatPath(path), path.join("."), path.join("/")];
  const prefixes = (field: Field): string[] =>
    [pathOf(field.place), field.path].flatMap((path) =>
      path.flatMap((_, i) => spellings(path.slice(0, i + 1))),
    );
  const found = fields.filter((field) => prefixes(field).some((prefix) => foldCase(prefix) === wanted));
  if (found.length > 0) return found;
  const hint = didYouMean(
    written,
    new Set(fields.flatMap((field) => (field.expression?.kind === "literal" ? [] : prefixes(field)))),
  );
  return fail("unknown-output", `The file has no value at ${quote(written)}.${hint}`);
}

/** Keeps the value of every node of a file, and whether it was evaluated. */
export class Tracer {
  readonly options: Pick<CompileOptions, "extend" | "onExpression">;
  private readonly nodes = new Map<Expression, { value: Value; evaluated: Value }>();

  constructor() {
    const seen: [Expression, Value, Scope][] = [];
    this.options = {
      onExpression: (...node) => void seen.push(node),
      extend: (lowering) =>
        seen.flatMap(([expression, raw, scope]) => {
          const node = {
            value: readable(lowering, raw, expression.type),
            evaluated: readable(lowering, scope.active, "boolean"),
          };
          this.nodes.set(expression, node);
          return [node.value, node.evaluated];
        }),
    };
  }

  /** The trees of some fields at the mission's last step. A variable's tree is shown where it is first read. */
  explain(core: CoreInstance, mission: Mission, fields: readonly Field[]): Explanation[] {
    let step = 0;
    for (const { world } of playOnce(core, mission)) {
      if (++step < mission.steps) continue;
      const shown = new Set<string>();
      return fields.flatMap(({ expression }) =>
        expression ? [this.treeOf(world, expression, undefined, shown, 0)] : [],
      );
    }
    return [];
  }

  private treeOf(
    world: World,
    expression: Expression,
    above: Place | undefined,
    shown: Set<string>,
    depth: number,
  ): Explanation {
    const { compiled, machine } = world;
    const { place } = expression;
    const tree: Explanation = {
      path: pathOf(place).slice(above ? pathOf(above).length : 0),
      line: compiled.file.report.lines.positionAt(place.offset).line,
      ...(expression.kind === "call" && { mutator: expression.mutator.name }),
      ...(expression.kind === "variable" && { variable: expression.name }),
    };
    const node = this.nodes.get(expression);
    if (expression.kind === "literal" && !node) return { ...tree, value: expression.value };
    if (!node || machine.number(compiled.registerOf(node.evaluated)) === 0) return tree;
    const value = readRegister(machine, compiled.registerOf(node.value), expression.type);
    const isPlainList =
      expression.kind === "list" && expression.items.every(({ kind }) => kind === "literal");
    const parts = (isPlainList ? [] : childrenOf(expression)).map((child) =>
      this.treeOf(world, child, place, shown, depth + 1),
    );
    if (expression.kind === "variable" && !shown.has(expression.name) && depth < DEEPEST) {
      shown.add(expression.name);
      const declared = compiled.file.variables.get(expression.name)!.expression;
      if (declared) parts.push(this.treeOf(world, declared, undefined, shown, depth + 1));
    }
    return { ...tree, value: typeof value === "number" ? shortest(value) : value, parts };
  }
}
