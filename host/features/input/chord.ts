import { didYouMean, quote } from "../../kernel/text/index.js";
import { type Key, KEYS } from "./key-table.js";
import { printedOn } from "./printed-keys.js";

/** Bits of a set of modifiers, in the order that a chord spells them. */
export const MODIFIERS = { Ctrl: 1, Shift: 2, Alt: 4, Meta: 8 } as const;

/** A key with the modifiers that must be held, and those that must not: "Ctrl+!Shift+KeyS". */
export interface Chord {
  readonly key: Key;
  readonly required: number;
  readonly forbidden: number;
}

const MODIFIER_WORDS = new Map<string, number>([
  ...Object.entries(MODIFIERS).map(([name, bit]) => [name.toLowerCase(), bit] as const),
  ["control", MODIFIERS.Ctrl],
  ["cmd", MODIFIERS.Meta],
]);

const SPELLINGS = new Map<string, Key>();
for (const key of KEYS.values()) {
  SPELLINGS.set(key.name.toLowerCase(), key);
  if (/^[^ +]+$/.test(key.label)) SPELLINGS.set(key.label.toLowerCase(), key);
}

const MODIFIER_KEYS = new Map(
  [...MODIFIER_WORDS].flatMap(([word, bit]) =>
    ["left", "right"].map((side) => [SPELLINGS.get(word + side)?.name, bit] as const),
  ),
);

/** The modifier that this key is, or 0. */
export function modifierOf(keyName: string): number {
  return MODIFIER_KEYS.get(keyName) ?? 0;
}

/** Reads a chord in any letter case. If it is none, gives the sentence that says why. */
export function parseChord(text: string): Chord | string {
  const words = text.split("+").map((word) => word.trim());
  const name = words.pop()!;
  const key = SPELLINGS.get(name.toLowerCase());
  if (!key) {
    const sided = MODIFIER_WORDS.has(name.toLowerCase()) ? `${name.replace(/^ctrl$/i, "Control")}Left` : name;
    return `${quote(name)} is not a key.${didYouMean(sided, KEYS.keys())}`;
  }
  let required = 0;
  let forbidden = 0;
  for (const word of words) {
    const bit = MODIFIER_WORDS.get(word.replace(/^!/, "").toLowerCase());
    if (!bit) return `${quote(word)} is not a modifier: use Ctrl, Shift, Alt or Meta.`;
    if (word.startsWith("!")) forbidden |= bit;
    else required |= bit;
  }
  if (required & forbidden) return `${quote(text)} both needs and forbids a modifier.`;
  // A modifier key is held whenever it is pressed, so it is no condition on itself.
  const others = ~modifierOf(key.name);
  return { key, required: required & others, forbidden: forbidden & others };
}

/** The chords among `texts`. A key that only a later version knows is passed over. */
export function parseChords(texts: readonly string[]): Chord[] {
  return texts.map(parseChord).filter((chord) => typeof chord !== "string");
}

function namesOf(bits: number): string[] {
  return Object.entries(MODIFIERS).flatMap(([name, bit]) => (bits & bit ? [name] : []));
}

/** The one spelling that is stored and sent. */
export function formatChord({ key, required, forbidden }: Chord): string {
  return [...namesOf(required), ...namesOf(forbidden).map((name) => `!${name}`), key.name].join("+");
}

/** A chord as a player reads it: "Ctrl+S" for "Ctrl+KeyS". After `attachInput`, by the player's own layout. */
export function keyLabel(chord: string): string {
  const parsed = parseChord(chord);
  if (typeof parsed === "string") return chord;
  const without = parsed.forbidden ? ` (no ${namesOf(parsed.forbidden).join(", ")})` : "";
  return [...namesOf(parsed.required), printedOn(parsed.key.name) ?? parsed.key.label].join("+") + without;
}

export function holds({ required, forbidden }: Omit<Chord, "key">, modifiers: number): boolean {
  return (modifiers & required) === required && (modifiers & forbidden) === 0;
}
