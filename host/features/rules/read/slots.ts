// The slots that the language itself defines, and how a vocabulary's are looked up.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { fail } from "../../../errors.js";
import { formatPath, type Path, quote } from "../../../kernel/text/index.js";
import type { RuleGroup, RuleSlot, RuleType, RuleVocabulary } from "../vocabulary.js";

/** A slot in its long form. */
export type Slot = Exclude<RuleSlot, string>;

export const RANGE = { fields: { Min: "number", Max: "number", Weight: "number" } } satisfies RuleGroup;
export const POOL = { fields: { Clear: "boolean", Add: "list", Remove: "list" } } satisfies RuleGroup;
export const VARIABLE_TYPES: Readonly<Record<string, RuleType>> = {
  Float: "number",
  Boolean: "boolean",
  String: "string",
  Strings: "list",
};

export const EMITTERS = {
  waves: {
    kind: "wave",
    required: ["Enabled", "Interval", "Difficulty"],
    defaults: { Difficulty: 0, Distance: 1500, Locations: 1, Alert: true },
    fields: {
      Name: "string",
      Enabled: "boolean",
      Interval: "number",
      Difficulty: "number",
      Enemies: "list",
      Distance: "number",
      Locations: "number",
      Diversity: "number",
      SpawnOnEnable: "boolean",
      UnlockInterval: "boolean",
      PauseOnDisable: "boolean",
      Alert: "boolean",
    },
  },
  messages: {
    kind: "message",
    required: [],
    defaults: { Message: "", Sender: "Rules", Type: "Game" },
    fields: { Send: "boolean", SendOnChange: "boolean", Message: "string", Sender: "string", Type: "string" },
  },
  sounds: { kind: "sound", required: [], defaults: { Cue: "" }, fields: { Play: "boolean", Cue: "string" } },
} as const;

const TYPES = [
  "number",
  "boolean",
  "string",
  "list",
  "ranges",
  "pool",
  "raw",
  "any",
  "array",
  ...Object.keys(EMITTERS),
];

export function longForm(slot: RuleSlot): Slot {
  return typeof slot === "string" ? ({ type: slot } as Slot) : slot;
}

const spellings = new WeakMap<RuleGroup, Map<string, string>>();

/** The slot that a group has for a key, and the name that the game knows it by. */
export function slotIn(
  group: RuleGroup,
  key: string,
): { name: string; slot: Slot; declared: boolean } | undefined {
  const { fields = {}, prefixes = {}, others } = group;
  let names = spellings.get(group);
  if (!names)
    spellings.set(group, (names = new Map(Object.keys(fields).map((name) => [foldCase(name), name]))));
  const folded = foldCase(key);
  const name = names.get(folded);
  if (name !== undefined)
    return { name: longForm(fields[name]!).means ?? name, slot: longForm(fields[name]!), declared: true };
  const slot =
    Object.entries(prefixes).find(([prefix]) => folded.startsWith(foldCase(prefix)))?.[1] ?? others;
  return slot && { name: key, slot: longForm(slot), declared: false };
}

function checkSlot(given: RuleSlot, path: Path): void {
  const slot = longForm(given ?? "");
  const complain = (problem: string): never =>
    fail("bad-vocabulary", `The output ${formatPath(path)} ${problem}.`);
  if (slot.type === "array") return checkSlot(slot.of, path);
  if (slot.type !== undefined)
    return void (
      TYPES.includes(slot.type) ||
      complain(`has the type ${quote(String(slot.type))}, not one of ${TYPES.join(", ")}`)
    );
  if (!slot.fields && !slot.others && !slot.prefixes)
    complain('needs a "type", or its "fields" if it is a group');
  for (const [key, inner] of Object.entries({ ...slot.fields, ...slot.prefixes }))
    checkSlot(inner, [...path, key]);
  for (const inner of [slot.others, slot.or]) if (inner) checkSlot(inner, path);
}

/** The modules of a file, apart from `Vars`. Without `outputs` it has only those that every game has. */
export function rootOf(vocabulary: RuleVocabulary): RuleGroup {
  const label = (description: string): RuleSlot => ({ type: "raw", holds: "string", description });
  const common = { Name: label("The file's title."), Description: label("What the file is for.") };
  const root = {
    fields: { ...common, ...(vocabulary.outputs ?? { Messages: "messages" }) },
  } satisfies RuleGroup;
  checkSlot(root, []);

  return root;
}

/** The slot at a path, with the path as the vocabulary spells it. */
export function slotAt(modules: RuleGroup, path: Path): { slot: Slot; path: Path } | undefined {
  let slot: Slot = modules;
  const names: string[] = [];
  for (const key of path) {
    const found: ReturnType<typeof slotIn> = slot.type === undefined ? slotIn(slot, String(key)) : undefined;
    if (!found) return undefined;
    slot = found.slot;
    names.push(found.name);
  }
  return { slot, path: names };
}
