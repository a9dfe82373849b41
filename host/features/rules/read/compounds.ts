// Slots with a form of their own: weighted ranges, and the arrays whose entries set off events.
import { type JsonNode, type JsonObject, type Path, quote } from "../../../kernel/text/index.js";
import type { Place } from "./place.js";
import type { RuleGroup } from "../vocabulary.js";
import { isGroup, memberNamed } from "./nodes.js";
import type { ExpressionReader } from "./expressions.js";
import type { Member, Report } from "./report.js";
import { type Emitter, type Field, type Group, NO_VALUE, type Shape } from "./shapes.js";
import { EMITTERS, RANGE, slotIn } from "./slots.js";

/** Reads the plainer slots that these are made of. */
interface Reader {
  readonly report: Report;
  readonly expressions: ExpressionReader;
  readonly emitters: Emitter[];
  field(node: JsonNode, place: Place, path: Path, type: "number"): Field;
  group(node: JsonObject, place: Place, path: Path, group: RuleGroup): Group;
  member(member: Member, path: Path, group: RuleGroup): Group["members"][number];
  array(node: JsonNode, place: Place, read: (item: JsonNode, place: Place, index: number) => Shape): Shape;
  reject(node: JsonNode, place: Place, wanted: string): Shape;
}

function readRange(reader: Reader, node: JsonNode, place: Place, path: Path): Shape {
  const { report } = reader;
  if (!isGroup(node)) return reader.reject(node, place, 'a range such as {"Min": 1, "Max": 2}');
  const members = report.members(node, place).map((member): Group["members"][number] => {
    const { key } = member;
    if (slotIn(RANGE, key)) return reader.member(member, path, RANGE);
    report.warnKey(
      member.place,
      "unknown-field",
      `A range ignores ${quote(key)}.${report.hint(key, Object.keys(RANGE.fields))}`,
    );
    return { key, name: key, shape: { kind: "raw", value: member.node.value } };
  });
  for (const bound of ["Min", "Max"]) {
    if (!members.some(({ name, shape }) => name === bound && shape !== NO_VALUE))
      report.warn(place, "missing-field", `The range has no "${bound}", so that is 0.`);
  }
  return { kind: "group", members };
}

export function readRanges(reader: Reader, node: JsonNode, place: Place, path: Path): Shape {
  if (node.type === "array") {
    const wrong = node.items.find((item) => !isGroup(item) && item.type !== "null");
    const shape = reader.array(node, place, (item, at, i) => readRange(reader, item, at, [...path, i]));
    return wrong ? NO_VALUE : shape;
  }
  if (node.type !== "object" || memberNamed(node, "mutate")) return reader.field(node, place, path, "number");
  if (!memberNamed(node, "var")) return readRange(reader, node, place, path);
  reader.report.error(
    place,
    "wrong-type",
    'A variable cannot stand for ranges. Put it under "Min" and "Max".',
  );
  return NO_VALUE;
}

/** The game takes `Diversity` only as a number beside `Enemies`, though its documentation and one real file differ. */
function waveFields(reader: Reader, node: JsonObject, place: Place): RuleGroup | undefined {
  const diversity = memberNamed(node, "diversity");
  if (!diversity) return undefined;
  const at = {
    parent: place,
    key: diversity.key,
    offset: diversity.node.offset,
    keyOffset: diversity.keyOffset,
  };
  if (!memberNamed(node, "enemies"))
    reader.report.warnKey(at, "game-differs", 'The game takes "Diversity" only beside "Enemies".');
  if (!(diversity.node.type === "array" ? diversity.node.items : [diversity.node]).some(isGroup))
    return undefined;
  reader.report.warn(at, "game-differs", 'The game takes a number for "Diversity", not ranges.');
  return { fields: { ...EMITTERS.waves.fields, Diversity: "ranges" } };
}

export function readEmitters(
  reader: Reader,
  node: JsonNode,
  place: Place,
  path: Path,
  type: keyof typeof EMITTERS,
  sender?: string,
): Shape {
  const table = EMITTERS[type];
  const defaults = { ...table.defaults, ...(sender && { Sender: sender }) };
  return reader.array(node, place, (item, at, index) => {
    if (!isGroup(item)) return reader.reject(item, at, "an object of fields");
    const errors = reader.expressions.breakingErrors;
    const group = (type === "waves" && waveFields(reader, item, at)) || table;
    const shape = reader.group(item, at, [...path, index], group);
    for (const name of table.required) {
      const member = shape.members.find((member) => member.name === name);
      if (!member) reader.report.error(at, "missing-field", `A wave spawner needs "${name}".`);
      else if (member.shape === NO_VALUE)
        reader.report.warn(at, "missing-field", `A wave spawner needs "${name}", and null is no value.`);
    }
    const fields = new Map(
      shape.members.flatMap(({ name, shape: inner }): [string, Field][] =>
        inner.kind === "field" ? [[name, inner]] : [],
      ),
    );
    if (reader.expressions.breakingErrors === errors) {
      reader.emitters.push({ kind: table.kind, path: [...path, index], place: at, shape, fields, defaults });
    }
    return shape;
  });
}
