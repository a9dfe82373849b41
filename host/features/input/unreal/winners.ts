import { formatChord, holds, modifierOf, MODIFIERS } from "../chord.js";
import { type Key, KEYS } from "../key-table.js";
import type { CommandBinding } from "./bindings.js";

const BITS = [MODIFIERS.Ctrl, MODIFIERS.Shift, MODIFIERS.Alt];
const COMBINATIONS = [0, 1, 2, 3, 4, 5, 6, 7];

export function modifierBits(control: boolean, shift: boolean, alt: boolean): number {
  return (control ? MODIFIERS.Ctrl : 0) | (shift ? MODIFIERS.Shift : 0) | (alt ? MODIFIERS.Alt : 0);
}

/** Splits a key into chords that do not overlap, on only the modifiers that change its binding. */
function* split(
  key: Key,
  winners: readonly (CommandBinding | undefined)[],
  required = 0,
  forbidden = 0,
): Generator<[string, CommandBinding]> {
  const open = COMBINATIONS.filter((held) => holds({ required, forbidden }, held));
  const bit = BITS.find(
    (one) => !((required | forbidden) & one) && open.some((held) => winners[held] !== winners[held ^ one]),
  );
  if (bit) {
    yield* split(key, winners, required, forbidden | bit);
    yield* split(key, winners, required | bit, forbidden);
  } else if (winners[required]) {
    yield [formatChord({ key, required, forbidden }), winners[required]];
  }
}

/**
 * In Unreal 3 a key runs only the last of its bindings whose modifiers hold. This gives each chord that one
 * binding, so that the result no longer depends on order and can be rebound row by row.
 */
export function winningChords(
  bindings: readonly CommandBinding[],
): [chord: string, binding: CommandBinding][] {
  const byKey = new Map<string, (CommandBinding | undefined)[]>();
  for (const binding of bindings) {
    if (binding.input === null) continue;
    const required = modifierBits(binding.control, binding.shift, binding.alt);
    const forbidden = modifierBits(binding.ignoreControl, binding.ignoreShift, binding.ignoreAlt);
    const winners = byKey.get(binding.input) ?? [];
    byKey.set(binding.input, winners);
    // A modifier key is held whenever it is pressed.
    const own = modifierOf(binding.input);
    for (const held of COMBINATIONS) if (holds({ required, forbidden }, held | own)) winners[held] = binding;
  }
  return [...byKey].flatMap(([name, winners]) => [...split(KEYS.get(name)!, winners)]);
}
