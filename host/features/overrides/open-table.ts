import type { Dispose } from "../../../sandbox/index.js";
import type { RunningMod } from "../../kernel/mods/index.js";
import {
  type Draft,
  type Fields,
  Flaw,
  isFields,
  type PatchedTable,
  type Patches,
  same,
} from "../../kernel/patches/index.js";
import type { Overridable } from "../../kernel/patches/overridable.js";
import { quote } from "../../kernel/text/index.js";

const FUEL = { row: 3_000, viewer: 200 };

/** Every text in a field's patch, whether it stands alone, in a list or under an operator. */
function withTexts(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => withTexts(item, change));
  if (!isFields(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withTexts(inner, change)]));
}

/** One kind of the game's things as a patched table. It is made when it is first asked for. */
export class OpenTable {
  readonly rows: PatchedTable<Fields>;

  constructor(
    private readonly patches: Patches,
    private readonly source: Overridable,
  ) {
    const { kind } = source;
    const { name, fold, late = false } = kind;
    const absent = (id: string): string =>
      `The game has no ${quote(id)} among its ${name}.${late ? " The patch applies when it has." : ""}`;
    const closed = { late, flawIn: this.flawIn.bind(this) };
    const options = { name: `(${name})`, schema: kind.schema(), fold, absent, closed };
    this.rows = patches.open(options, (ids) => ids.forEach((id) => this.apply(id)));
    for (const id of kind.ids()) this.rows.setOriginal(id, kind.original(id));
    patches.settle();
    this.rows.takeChanges();
  }

  touch(id: string): void {
    this.rows.setOriginal(id, this.source.kind.original(id));
    this.apply(id);
  }

  add(mod: RunningMod, draft: Draft): Dispose | undefined {
    const named = ([field, value]: [string, unknown]): [string, unknown] => {
      const resolve = this.source.kind.names?.[this.rows.format.shape.spell(field)];
      return [field, typeof resolve === "function" ? withTexts(value, (text) => resolve(mod, text)) : value];
    };
    const patch = isFields(draft.patch)
      ? Object.fromEntries(Object.entries(draft.patch).map(named))
      : draft.patch;
    const held = this.patches.hold(mod, this.rows, { ...draft, patch });
    held?.switch(true);
    return held?.discard;
  }

  /** Puts a script's patches in force at once, so that its next line meets them. */
  applyFor(mod: RunningMod): void {
    for (const id of this.rows.takeChanges()) mod.charge(FUEL.row + this.apply(id) * FUEL.viewer);
  }

  private apply(id: string): number {
    const { changes, kind } = this.source;
    const row = this.rows.get(id) ?? {};
    const original = (this.rows.find(id)?.original.row ?? {}) as Fields;
    const fields = Object.keys({ ...original, ...row }).filter((field) => !same(row[field], original[field]));
    if (fields.length > 0) changes.set(id, Object.fromEntries(fields.map((field) => [field, row[field]])));
    else if (!changes.delete(id)) return 0;
    return kind.changed(id);
  }

  private flawIn(id: string, fields: readonly string[], row: unknown): Flaw | undefined {
    const { kind } = this.source;
    for (const field of fields) {
      if (kind.fixed?.includes(field))
        return new Flaw("game-locked", [field], () => `No mod can change ${field}.`);
      if (this.source.isLocked(id, field))
        return new Flaw("game-locked", [field], () => `The game has locked ${field}.`);
    }
    const objection = kind.objection?.(id, row as Fields);
    return objection === undefined ? undefined : new Flaw("invalid-value", [], () => objection);
  }
}
