import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type JsonNode, quote } from "../../../kernel/text/index.js";
import type { Place } from "./place.js";
import type { RuleType } from "../vocabulary.js";
import { memberNamed, textOf } from "./nodes.js";
import type { ModuleReader } from "./modules.js";
import type { Member, Report } from "./report.js";
import { type Field, NO_VALUE, type Shape } from "./shapes.js";
import { VARIABLE_TYPES } from "./slots.js";

interface Variable {
  readonly field: Field;
  readonly reads: readonly { name: string; place: Place }[];
}

const NAMES_SHOWN = 8;

function declaredType(node: JsonNode): RuleType | undefined {
  const given = node.type === "object" ? memberNamed(node, "type")?.node : undefined;
  const wanted = given?.type === "string" && foldCase(given.value);
  return Object.entries(VARIABLE_TYPES).find(([name]) => foldCase(name) === wanted)?.[1];
}

/** Depth first without recursion, as a chain may be as long as the file. Variables in a circle lose their value. */
function inDependencyOrder(variables: ReadonlyMap<string, Variable>, report: Report): Map<string, Field> {
  const order = new Map<string, Field>();
  const depths = new Map<string, number>();
  for (const start of variables.keys()) {
    const stack = order.has(start) ? [] : [{ name: start, next: 0, reaches: Infinity }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { field, reads } = variables.get(top.name)!;
      depths.set(top.name, stack.length - 1);
      const read = reads[top.next++];
      if (!read) {
        stack.pop();
        order.set(top.name, field);
        if (top.reaches <= stack.length) field.expression = undefined;
        if (stack.length > 0) stack.at(-1)!.reaches = Math.min(stack.at(-1)!.reaches, top.reaches);
      } else if (!depths.has(read.name)) {
        stack.push({ name: read.name, next: 0, reaches: Infinity });
      } else if (!order.has(read.name)) {
        const depth = depths.get(read.name)!;
        top.reaches = Math.min(top.reaches, depth);
        const circle = stack.slice(depth, depth + NAMES_SHOWN).map(({ name }) => quote(name));
        if (stack.length - depth > NAMES_SHOWN) circle.push("…");
        report.error(
          read.place,
          "variable-cycle",
          `Variables read each other in a cycle: ${[...circle, circle[0]].join(" → ")}.`,
        );
      }
    }
  }
  return order;
}

function readDeclaration(
  reader: ModuleReader,
  { key: name, node, place }: Member,
  variables: Map<string, Variable>,
): Shape {
  const { report, expressions } = reader;
  if (node.type !== "object") return reader.reject(node, place, 'an object with "Type" and "Value"');
  const type = expressions.variables.get(name);
  const members = report.members(node, place);
  for (const needed of ["Type", "Value"]) {
    if (members.some(({ folded }) => folded === foldCase(needed))) continue;
    report.error(place, "missing-field", `The variable ${quote(name)} needs "${needed}".`);
  }
  const shapeOf = ({ key, folded, node: given, place: at }: Member): Shape => {
    if (folded === "watch") return reader.field(given, at, ["Vars", name, "Watch"], "boolean");
    if (folded === "value") {
      if (!type) return NO_VALUE;
      expressions.reads = [];
      const field = reader.field(given, at, ["Vars", name], type);
      variables.set(name, { field, reads: expressions.reads });
      expressions.reads = [];
      return reader.output(field, type, field.path, at);
    }
    if (folded !== "type") {
      report.warnKey(
        at,
        "unknown-field",
        `A variable has no field ${quote(key)}.${report.hint(key, ["Type", "Value", "Watch"])}`,
      );
    } else if (!declaredType(node)) {
      const names = Object.keys(VARIABLE_TYPES);
      report.error(
        at,
        "invalid-value",
        `"Type" must be one of ${names.join(", ")}.${report.hint(textOf(given), names)}`,
      );
    }
    return { kind: "raw", value: given.value };
  };
  return {
    kind: "group",
    members: members.map((member) => ({ key: member.key, name: member.key, shape: shapeOf(member) })),
  };
}

/** Reads the `Vars` module, which must come before any expression that may read a variable. */
export function readVariables(
  reader: ModuleReader,
  { node, place }: Member,
): { shape: Shape; variables: Map<string, Field> } {
  if (node.type !== "object")
    return { shape: reader.reject(node, place, "an object of variables"), variables: new Map() };
  const members = reader.report.members(node, place, true);
  for (const { key, node: declaration } of members) {
    const hasValue = declaration.type === "object" && memberNamed(declaration, "value");
    reader.expressions.variables.set(key, hasValue ? declaredType(declaration) : undefined);
  }
  const variables = new Map<string, Variable>();
  const shapes = members.map((member) => ({
    key: member.key,
    name: member.key,
    shape: readDeclaration(reader, member, variables),
  }));
  return {
    shape: { kind: "group", members: shapes },
    variables: inDependencyOrder(variables, reader.report),
  };
}
