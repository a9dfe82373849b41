// Checks one use of a mutator against its row of the table.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type JsonArray, type JsonNode, type JsonObject, quote } from "../../../kernel/text/index.js";
import type { Call, Expression, Field, FieldType, Signature } from "../language/expression.js";
import type { Place } from "./place.js";
import type { RuleType } from "../vocabulary.js";
import { fits, isExpression, TYPE_NAMES } from "./nodes.js";
import type { Member, Report } from "./report.js";

/** Reads the expressions in a call's fields. */
interface Reader {
  readonly report: Report;
  readonly breakingErrors: number;
  read(node: JsonNode, place: Place, type: RuleType): Expression;
  items(node: JsonArray, place: Place, type: RuleType): Expression[];
}

const spellings = new WeakMap<Signature, Map<string, string>>();

function fieldNamed(mutator: Signature, folded: string): string | undefined {
  let names = spellings.get(mutator);
  if (!names)
    spellings.set(
      mutator,
      (names = new Map(Object.keys(mutator.fields).map((name) => [foldCase(name), name]))),
    );
  return names.get(folded);
}

const typeIn = (call: Call, type: FieldType): RuleType => (type === "slot" ? call.type : type);
const listed = (names: readonly string[]): string => names.map(quote).join(", ");

function readField(reader: Reader, call: Call, name: string, field: Field, { node, place }: Member): void {
  const { report } = reader;
  const type = typeIn(call, field.type);
  if (field.many) {
    if (node.type === "array") call.arrays.set(name, reader.items(node, place, type));
    else if (node.type !== "null") report.mismatch(place, "an array", node);
    return;
  }
  if (field.literal && (node.type === "array" ? node.items : [node]).some(isExpression)) {
    report.error(
      place,
      "wrong-type",
      `"${name}" of ${call.mutator.name} must be written out, and cannot be an expression.`,
    );
  }
  const isList = field.listWarning !== undefined && node.type === "array";
  if (isList) report.warn(place, "game-differs", field.listWarning!);
  const standsForNothing = field.need === "required" || field.type === "slot" || call.mutator.oneOf?.required;
  if (node.type !== "null" || standsForNothing)
    call.fields.set(name, reader.read(node, place, isList ? "list" : type));
}

function rejectKey(report: Report, { mutator }: Call, { key, place }: Member): void {
  const known = [...Object.keys(mutator.fields), ...(mutator.others?.keys ?? [])];
  const hint =
    report.hint(key, known) || (known.length > 0 && known.length < 12 ? ` It takes ${listed(known)}.` : "");
  const message = `${mutator.name} has no ${mutator.others?.role === "options" ? "option" : "field"} ${quote(key)}.${hint}`;
  if (mutator.lenient) report.warnKey(place, "unknown-field", message);
  else report.errorKey(place, "unknown-field", message);
}

function readOthers(reader: Reader, call: Call, members: readonly Member[]): void {
  const { report } = reader;
  const { others, name } = call.mutator;
  const input = members.find(({ folded }) => folded === "in" || folded === "value") ?? members[0];
  for (const member of members) {
    const { node, place, folded } = member;
    if (
      !others ||
      (others.role === "input" && member !== input) ||
      others.accepts?.(place, report) === false
    ) {
      rejectKey(report, call, member);
    } else if (others.role === "operands" && folded === "values" && node.type === "array") {
      for (const item of reader.items(node, place, typeIn(call, others.type))) call.others.push(item);
    } else if (others.role !== "operands" || node.type !== "null") {
      call.others.push(reader.read(node, place, typeIn(call, others.type)));
    }
  }
  if (call.others.length > 0 || !others || others.role === "options") return;
  const lacking = others.role === "input" ? 'an input, such as "In"' : 'at least one operand, such as "A"';
  report.error(call.place, "missing-field", `${name} needs ${lacking}.`);
}

function checkPresence(report: Report, { mutator, place }: Call, given: ReadonlyMap<string, Place>): void {
  for (const name in mutator.fields) {
    const { need } = mutator.fields[name]!;
    if (!need || given.has(name)) continue;
    if (need === "required") report.error(place, "missing-field", `${mutator.name} needs "${name}".`);
    else
      report.warn(
        place,
        "missing-field",
        `${mutator.name} has no "${name}", which is probably a slip. It loads without one.`,
      );
  }
  const { fields = [], required } = mutator.oneOf ?? {};
  const present = [...given.keys()].filter((name) => fields.includes(name));
  if (present.length > 1) {
    report.errorKey(
      given.get(present[1]!)!,
      "conflicting-fields",
      `${mutator.name} takes only one of ${listed(present)}.`,
    );
  } else if (required && present.length === 0) {
    report.error(place, "missing-field", `${mutator.name} needs one of ${listed(fields)}.`);
  }
}

export function readCall(
  reader: Reader,
  mutator: Signature,
  node: JsonObject,
  place: Place,
  wanted: RuleType,
): Expression {
  const { report } = reader;
  const errors = reader.breakingErrors;
  const type = mutator.result === "slot" ? wanted : mutator.result;
  const call: Call = { kind: "call", type, place, mutator, fields: new Map(), arrays: new Map(), others: [] };
  const given = new Map<string, Place>();
  const others: Member[] = [];
  for (const member of report.members(node, place)) {
    const { key, folded } = member;
    const name = fieldNamed(mutator, folded);
    if (folded === mutator.exactCase?.toLowerCase() && key !== mutator.exactCase) {
      report.warnKey(
        member.place,
        "game-differs",
        `In ${mutator.name} the game reads only the spelling "${mutator.exactCase}".`,
      );
    }
    if (name !== undefined) {
      given.set(name, member.place);
      readField(reader, call, name, mutator.fields[name]!, member);
    } else if (folded === "var" && member.node.type === "string") {
      report.warnKey(member.place, "no-effect", '"Var" is ignored beside "Mutate".');
    } else if (folded !== "mutate") {
      if (!mutator.ignored?.some((ignored) => foldCase(ignored) === folded)) others.push(member);
    } else if (mutator.warning) {
      report.warn(member.place, "game-differs", mutator.warning);
    }
  }
  readOthers(reader, call, others);
  checkPresence(report, call, given);
  if (!fits(type, wanted) || mutator.fills?.includes(wanted) === false) {
    const gives = (mutator.fills ?? [type]).map((one) => TYPE_NAMES[one]).join(" or ");
    report.error(place, "wrong-type", `Expected ${TYPE_NAMES[wanted]}, but ${mutator.name} gives ${gives}.`);
  }
  // A field that could not be read would only be reported again as absent.
  const lostFields = reader.breakingErrors > errors && call.fields.size + call.arrays.size < given.size;
  if (!lostFields) mutator.check?.(call, report, node);
  return call;
}
