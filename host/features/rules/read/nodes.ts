// What a piece of JSON is, before it is read.
import type { JsonMember, JsonNode, JsonObject } from "../../../kernel/text/index.js";
import type { RuleType } from "../vocabulary.js";

export const TYPE_NAMES: Record<RuleType, string> = {
  number: "a number",
  boolean: "a boolean",
  string: "a string",
  list: "a list of strings",
};

export function memberNamed({ members }: JsonObject, folded: string): JsonMember | undefined {
  return members.findLast(({ key }) => key.length === folded.length && key.toLowerCase() === folded);
}

/** Empty for anything but a string: converting a file's object could throw, as it may have a key "toString". */
export function textOf(node: JsonNode | undefined): string {
  return node?.type === "string" ? node.value : "";
}

export function isExpression(node: JsonNode): boolean {
  return node.type === "object" && (memberNamed(node, "mutate") ?? memberNamed(node, "var")) !== undefined;
}

export function isGroup(node: JsonNode): node is JsonObject {
  return node.type === "object" && !isExpression(node);
}

export function fits(given: RuleType, wanted: RuleType): boolean {
  return given === wanted || (given === "string" && wanted === "list");
}
