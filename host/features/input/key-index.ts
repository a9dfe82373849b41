import { type Chord, holds, MODIFIERS, parseChords } from "./chord.js";
import type { Control } from "./control.js";
import { ANY_KEY } from "./key-table.js";

export interface Bound {
  readonly control: Control;
  readonly keys: readonly string[];
}

interface Entry extends Omit<Chord, "key"> {
  readonly control: Control;
}

function bitCount(bits: number): number {
  return bits === 0 ? 0 : (bits & 1) + bitCount(bits >> 1);
}

function offeredFirst(a: Entry, b: Entry): number {
  return (
    b.control.priority - a.control.priority ||
    bitCount(b.required) - bitCount(a.required) ||
    Number(b.control.consume) - Number(a.control.consume) ||
    a.control.serial - b.control.serial
  );
}

/** Controls by key, so that a press costs what is bound to its key and no more. */
export class KeyIndex {
  readonly #entries = new Map<string, Entry[]>();

  constructor(bindings: Iterable<Bound>) {
    for (const { control, keys } of bindings) {
      for (const { key, required, forbidden } of parseChords(keys)) {
        const entries = this.#entries.get(key.name) ?? [];
        this.#entries.set(key.name, entries);
        // What is pressed with Meta belongs to the system, unless a chord asks for it.
        const system = key.name.startsWith("Meta") ? 0 : MODIFIERS.Meta & ~required;
        entries.push({ control, required, forbidden: forbidden | system });
      }
    }
    for (const entries of this.#entries.values()) entries.sort(offeredFirst);
  }

  /** In the order that they are offered the key. An action on Ctrl+S hides one on plain S, but not an axis. */
  match(key: string, modifiers: number): Control[] {
    const matches: Control[] = [];
    let claimed = 0;
    for (const entry of this.#entries.get(key) ?? []) {
      const { control, required } = entry;
      const hidden = control.action && required !== claimed && (required & claimed) === required;
      if (hidden || !holds(entry, modifiers) || matches.includes(control)) continue;
      matches.push(control);
      if (control.action) claimed ||= required;
      if (control.consume && !control.conditional) break;
    }
    return matches;
  }

  matchAnyKey(modifiers: number): Control[] {
    return this.#entries.has(ANY_KEY) ? this.match(ANY_KEY, modifiers) : [];
  }
}
