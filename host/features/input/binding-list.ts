import { findConflicts, type KeyConflict, signatureOf } from "./conflicts.js";
import type { Bound } from "./key-index.js";

/** One row of a key-binding screen. Draw its texts as text: mods wrote them. */
export interface KeyBinding {
  readonly id: string;
  readonly section: string;
  readonly label: string;
  readonly tooltip: string;
  /** Chords such as "Ctrl+KeyS". `keyLabel` makes them readable. */
  readonly keys: readonly string[];
  readonly defaults: readonly string[];
  /** Whether the player has chosen the keys. */
  readonly customized: boolean;
  /** Each `key` is one of `keys`, and each `controls` includes this row. */
  readonly conflicts: readonly KeyConflict[];
}

/** The rows of one mod, or of the game. Rows of one section stand together. */
export interface KeyBindingGroup {
  /** Undefined for the game's own. */
  readonly mod: { readonly id: string; readonly name: string } | undefined;
  readonly bindings: readonly KeyBinding[];
}

export interface BindingList {
  readonly groups: readonly KeyBindingGroup[];
  readonly conflicts: readonly KeyConflict[];
  readonly byId: ReadonlyMap<string, KeyBinding>;
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** The game first and then mods by name; within each, the order of registration. */
export function listBindings(bound: readonly Bound[]): BindingList {
  const ordered = [...bound].sort((a, b) => a.control.serial - b.control.serial);
  const conflicts = findConflicts(ordered.map(({ control, keys }) => ({ id: control.id, keys })));
  const byKey = new Map(conflicts.map((conflict) => [conflict.key, conflict.controls]));
  const rowOf = ({ control, keys }: Bound): KeyBinding => ({
    id: control.id,
    section: control.section,
    label: control.label,
    tooltip: control.tooltip,
    keys,
    defaults: control.keys,
    customized: keys !== control.keys,
    conflicts: keys.flatMap((key) => {
      const controls = byKey.get(signatureOf(key));
      return controls ? [{ key, controls }] : [];
    }),
  });
  const groups = groupBy(ordered, ({ control }) => control.mod?.id ?? "")
    .map((owned) => ({
      mod: owned[0]!.control.mod,
      bindings: groupBy(owned.map(rowOf), ({ section }) => section).flat(),
    }))
    .sort((a, b) => (a.mod?.name ?? "").localeCompare(b.mod?.name ?? ""));
  const byId = new Map(groups.flatMap(({ bindings }) => bindings.map((row) => [row.id, row] as const)));
  return { groups, conflicts, byId };
}
