import type { Place } from "../../../../sandbox/fault.js";
import { type Draft, foldName, isFields } from "../../../kernel/patches/index.js";
import {
  didYouMean,
  type JsonMember,
  type JsonNode,
  type Lines,
  type Path,
  quote,
} from "../../../kernel/text/index.js";
import type { ModFiles } from "../mod-files.js";
import { WHEN, type Written } from "./conditions.js";

/** A row's patch, with the conditions on which it applies. */
export interface Entry extends Draft {
  when: readonly Written[];
}

const NOTES = ["$schema", "$comment"];

/** Where a path leads, as far as it does. Names match as they do in a patch. */
function offsetOf({ keyOffset, node: top }: JsonMember, path: Path): number {
  let [offset, node]: [number, JsonNode | undefined] = [keyOffset, top];
  for (const step of path) {
    if (node?.type === "array") {
      node = node.items[step as number];
      offset = node?.offset ?? offset;
    } else if (node?.type === "object") {
      const member: JsonMember | undefined = node.members.find(
        ({ key }) => foldName(key) === foldName(String(step)),
      );
      [offset, node] = [member?.keyOffset ?? offset, member?.node];
    }
  }
  return offset;
}

/** A patch without what is not a field, and its condition. */
export function withoutCondition(patch: unknown): [patch: unknown, when: unknown] {
  const isAside = (key: string): boolean => key[0] === "$" && [WHEN, "$comment"].includes(key.toLowerCase());
  if (!isFields(patch) || !Object.keys(patch).some(isAside)) return [patch, undefined];
  const members = Object.entries(patch);
  const when = members.find(([key]) => key.toLowerCase() === WHEN)?.[1];
  return [Object.fromEntries(members.filter(([key]) => !isAside(key))), when];
}

type Placer = (offset: number) => Place;

// These three stand apart so that a patch keeps only its own part of the file's tree from being collected.
function placer(file: string, lines: Lines): Placer {
  return (offset) => ({ file, ...lines.positionAt(offset) });
}

function writtenIn({ value, offset }: JsonNode, at: Placer): Written {
  return { value, locate: () => at(offset) };
}

function entryOf(member: JsonMember, shared: readonly Written[], at: Placer): Entry {
  const [patch, own] = withoutCondition(member.node.value);
  const locate = (path: Path): Place => at(offsetOf(member, path));
  const when = own === undefined ? shared : [...shared, { value: own, locate: () => locate([WHEN]) }];
  return { id: member.key.trim(), patch, locate, when };
}

/** The entries of a file that is an object of patches by row id, or a list of such objects. */
export function* jsonEntries(files: ModFiles, file: string, text: string): Generator<Entry> {
  const document = files.json(file, text);
  if (!document) return;
  const root = document.root!;
  const at = placer(file, document.lines);
  for (const group of root.type === "array" ? root.items : [root]) {
    if (group.type !== "object" || typeof group.value.id === "string") {
      const message = 'Expected an object with a patch for each row id, as in { "bat": { "lives": 3 } }.';
      files.error(() => ({ code: "wrong-type", message, ...at(group.offset) }));
      continue;
    }
    const shared = group.members
      .filter(({ key }) => key.toLowerCase() === WHEN)
      .map(({ node }) => writtenIn(node, at));
    const stray = group.members.find(
      ({ key }) => key[0] === "$" && ![WHEN, ...NOTES].includes(key.toLowerCase()),
    );
    if (stray) {
      const message = `${quote(stray.key)} means nothing here, so the rows beside it were not applied.`;
      const hint = didYouMean(stray.key, [WHEN, ...NOTES]);
      files.error(() => ({ code: "unknown-field", message: message + hint, ...at(stray.keyOffset) }));
      continue;
    }
    for (const member of group.members) if (member.key[0] !== "$") yield entryOf(member, shared, at);
  }
}
