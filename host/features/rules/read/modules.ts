// Walks a file beside the vocabulary's outputs, down to the fields that hold expressions.
import { type JsonNode, type JsonObject, type Path, quote } from "../../../kernel/text/index.js";
import type { Place } from "./place.js";
import type { RuleGroup, RuleType } from "../vocabulary.js";
import { readEmitters, readRanges } from "./compounds.js";
import type { ExpressionReader } from "./expressions.js";
import { isExpression, isGroup } from "./nodes.js";
import { itemPlace, type Member, type Report } from "./report.js";
import {
  type Emitter,
  type Field,
  type Group,
  NO_VALUE,
  type Output,
  type OutputType,
  type Shape,
} from "./shapes.js";
import { longForm, POOL, type Slot, slotIn } from "./slots.js";

export class ModuleReader {
  readonly fields: Field[] = [];
  readonly outputs: Output[] = [];
  readonly emitters: Emitter[] = [];
  readonly report: Report;
  /** Inside something that is one output or event as a whole. */
  private inside = 0;

  constructor(readonly expressions: ExpressionReader) {
    this.report = expressions.report;
  }

  slot(node: JsonNode, place: Place, path: Path, slot: Slot): Shape {
    if (node.type === "null") return NO_VALUE;
    if (slot.warning) this.report.warnKey(place, "game-differs", slot.warning);
    const output = (type: OutputType, read: () => Shape): Shape =>
      this.output(this.whole(read), type, path, place);
    switch (slot.type) {
      case undefined:
        if (isGroup(node)) return this.group(node, place, path, slot);
        return slot.or
          ? this.slot(node, place, path, longForm(slot.or))
          : this.reject(node, place, "an object of fields");
      case "number":
        if (slot.orBoolean && node.type === "boolean")
          return output("boolean", () => this.field(node, place, path, "boolean"));
        return output("number", () => this.field(node, place, path, "number", slot));
      case "boolean":
      case "string":
      case "list":
        return output(slot.type, () => this.field(node, place, path, slot.type as RuleType));
      case "pool":
        return output("pool", () => this.slot(node, place, path, POOL));
      case "ranges":
        return output("ranges", () => readRanges(this, node, place, path));
      case "raw":
        return output("raw", () => this.raw(node, place, slot.holds));
      case "any":
        return this.unknown(node, place, path, true);
      case "array":
        return output("array", () =>
          this.array(node, place, (item, at, i) => this.slot(item, at, [...path, i], longForm(slot.of))),
        );
      default:
        return this.whole(() =>
          readEmitters(
            this,
            node,
            place,
            path,
            slot.type as "waves",
            "sender" in slot ? slot.sender : undefined,
          ),
        );
    }
  }

  field(
    node: JsonNode,
    place: Place,
    path: Path,
    type: RuleType,
    { min, max }: { min?: number; max?: number } = {},
  ): Field {
    const field: Field = {
      kind: "field",
      type,
      path,
      place,
      expression: this.expressions.field(node, place, type),
      min,
      max,
    };
    this.fields.push(field);
    return field;
  }

  output(shape: Shape, type: OutputType, path: Path, place: Place): Shape {
    if (this.inside === 0 && shape !== NO_VALUE) this.outputs.push({ path, type, shape, place });
    return shape;
  }

  group(node: JsonObject, place: Place, path: Path, group: RuleGroup): Group {
    return {
      kind: "group",
      members: this.report.members(node, place).map((member) => this.member(member, path, group)),
    };
  }

  member({ key, node, place }: Member, path: Path, group: RuleGroup): Group["members"][number] {
    const found = slotIn(group, key);
    if (!found?.declared) this.expressions.names.add(key);
    if (found)
      return { key, name: found.name, shape: this.slot(node, place, [...path, found.name], found.slot) };
    const hint = this.report.hint(key, [
      ...Object.keys(group.fields ?? {}),
      ...(path.length === 0 ? ["Vars"] : []),
    ]);
    if (path.length > 0) {
      this.report.warnKey(place, "unknown-field", `${quote(key)} is not a known field here.${hint}`);
    } else if (this.expressions.language.vocabulary.outputs) {
      this.report.warnKey(place, "unknown-module", `${quote(key)} is not a known module.${hint}`);
    }
    return { key, name: key, shape: this.unknown(node, place, [...path, key], path.length > 0) };
  }

  array(node: JsonNode, place: Place, read: (item: JsonNode, place: Place, index: number) => Shape): Shape {
    if (node.type !== "array") return this.reject(node, place, "an array");
    return { kind: "array", items: node.items.map((item, i) => read(item, itemPlace(place, i, item), i)) };
  }

  reject(node: JsonNode, place: Place, wanted: string): Shape {
    if (isExpression(node)) this.report.error(place, "wrong-type", `Expected ${wanted}, not an expression.`);
    else if (node.type !== "null") this.report.mismatch(place, wanted, node);
    return NO_VALUE;
  }

  private whole(read: () => Shape): Shape {
    this.inside++;
    const shape = read();
    this.inside--;
    return shape;
  }

  private raw(node: JsonNode, place: Place, holds: "string" | "list" | undefined): Shape {
    const strings = holds === "list" && node.type === "array" ? node.items : [node];
    const isRight =
      strings.every(({ type }) => type === "string") && (holds === "list") === (node.type === "array");
    if (holds && !isRight)
      return this.reject(node, place, holds === "list" ? "an array of strings" : "a string");
    return { kind: "raw", value: node.value };
  }

  /** What no slot describes keeps its form. In a known module, an array of numbers is taken to be per player. */
  private unknown(node: JsonNode, place: Place, path: Path, inKnownModule: boolean): Shape {
    const { expressions } = this;
    if (node.type === "null") return NO_VALUE;
    if (isGroup(node)) {
      const members = this.report.members(node, place, true).map(({ key, node: inner, place: at }) => ({
        key,
        name: key,
        shape: this.unknown(inner, at, [...path, key], inKnownModule),
      }));
      return { kind: "group", members };
    }
    if (node.type !== "array")
      return this.slot(node, place, path, longForm(expressions.infer(node) ?? "number"));
    const all = (...types: RuleType[]): boolean =>
      node.items.length > 0 &&
      node.items.every((item) => item.type !== "array" && types.includes(expressions.infer(item)!));
    const perPlayer =
      inKnownModule &&
      expressions.language.perPlayer &&
      (["number", "boolean"] as const).find((type) => all(type));
    const type = perPlayer || (all("string", "list") && "list");
    if (type) return this.slot(node, place, path, longForm(type));
    const read = (): Shape =>
      this.array(node, place, (item, at, i) => this.unknown(item, at, [...path, i], false));
    return this.output(this.whole(read), "array", path, place);
  }
}
