import type * as z from "zod";
import { fail } from "../../errors.js";
import { describeIssues, didYouMean, quote } from "../text/index.js";
import { type Clash, clashesIn } from "./conflicts.js";
import type { Flaw } from "./edits.js";
import { byOrder, type Link, linksIn, merge, type Merged, NO_ROW } from "./merge.js";
import type { Closed, RowChange, RowFormat, RowPatch } from "./merge.js";
import { inputSchemaOf, LINK_KEY, Shape } from "./shape.js";
import { copyOf, type Fields, frozen, same } from "./values.js";

export interface TableOptions<Row> {
  /** Its name in conflicts, messages and links. */
  name: string;
  /** What every merged row must pass. */
  schema: z.ZodType<Row>;
  /** Ids that give the same text name the same row. By default only equal ids do. */
  fold?(id: string): string;
  /** Whether a row is what a link asks for. By default, the link must spell the id as the row does. */
  answers?(link: Link, row: Row): boolean;
  /** Says that there is no such row, in place of the usual sentence. */
  absent?(id: string): string;
  closed?: Closed;
}

/** One id of a table, with all that is said of it. */
export interface Slot {
  readonly table: PatchedTable;
  readonly key: string;
  original: Merged;
  /** The place of the game's own row. */
  index: number;
  patches: RowPatch[];
  /** How many patches name it, also among those that are switched off. */
  holds: number;
  /** The patches that would leave a reference dangling. */
  refused: Map<RowPatch, Flaw> | undefined;
  merged: Merged;
  /** What `rows` holds of it. */
  shown: { id: string; row: unknown; place: Position } | undefined;
}

type Position = readonly [place: number, serial: number];

interface Owner {
  readonly maxValues: number;
  touch(slot: Slot): void;
  settle(): void;
  spend(values: number): void;
}

const positionOf = ({ index }: Slot, { madeBy }: Merged): Position =>
  madeBy ? [madeBy.by.place, madeBy.serial] : [-1, index];
const compare = (a: Position, b: Position): number => a[0] - b[0] || a[1] - b[1];

/** Rows by id: the game's own, with every running mod's patches. `Patches.open` makes one. */
export class PatchedTable<Row = unknown> {
  readonly name: string;
  readonly format: RowFormat;
  readonly slots = new Map<string, Slot>();
  readonly clashes = new Map<Slot, readonly Clash[]>();
  readonly #rows: Record<string, Row> = {};
  /** What each row was when the changes were last taken. */
  readonly #earlier = new Map<string, unknown>();
  #last: Position = [-Infinity, 0];
  #originals = 0;

  constructor(
    private readonly options: TableOptions<Row>,
    private readonly owner: Owner,
  ) {
    const { name, schema } = options;
    this.name = name;
    this.format = {
      schema,
      closed: options.closed,
      shape: Shape.of(schema),
      hasLinks: JSON.stringify(inputSchemaOf(schema)).includes(LINK_KEY),
      maxValues: owner.maxValues,
      absent: (id) =>
        (options.absent?.(id) ?? `${quote(name)} has no row ${quote(id)}.`) + didYouMean(id, this.#ids(id)),
      spend: (values) => owner.spend(values),
    };
  }

  /** Always the same object: the game's rows first, and then the others in load order. Rows are frozen. */
  get rows(): Readonly<Record<string, Row>> {
    this.owner.settle();
    return this.#rows;
  }

  get(id: string): Row | undefined {
    this.owner.settle();
    return this.find(id)?.shown?.row as Row | undefined;
  }

  /** Rows in order, with only the patches of the mods up to a place in the load order. All, unless `ids` are given. */
  asOf(place: number, ids?: readonly string[]): [id: string, row: unknown][] {
    const slots = ids ? ids.flatMap((id) => this.find(id) ?? []) : [...this.slots.values()];
    return slots
      .map((slot) => {
        const patches = slot.patches.filter(({ by }) => by.place <= place);
        const isWhole = patches.length === slot.patches.length;
        const merged = isWhole ? slot.merged : merge(slot.original, patches, slot.refused, this.format);
        return { merged, position: positionOf(slot, merged) };
      })
      .filter(({ merged }) => merged.input)
      .sort((a, b) => compare(a.position, b.position))
      .map(({ merged }) => [merged.id, merged.row]);
  }

  history(id: string): RowChange[] {
    this.owner.settle();
    const steps = this.find(id)?.merged.steps ?? [];
    return steps.map(({ mod, path, value }) => ({ mod, path: [...path], value: copyOf(value) }));
  }

  /** Sets one of the game's own rows, as the schema takes it; undefined removes it. Throws `bad-option`. */
  setOriginal(id: string, given: unknown): void {
    const slot = this.slot(id);
    slot.original = NO_ROW;
    this.owner.touch(slot);
    if (given === undefined) return;
    const input = copyOf(given) as Fields;
    const { data, error } = this.format.schema.safeParse(input);
    if (error)
      fail("bad-option", `Row ${quote(id)} of ${quote(this.name)}: ${describeIssues(error.issues, input)}`);
    const links = this.format.hasLinks ? linksIn(input, this.format.shape) : [];
    slot.original = { ...NO_ROW, id, row: frozen(data), input, links };
    slot.index = this.#originals++;
  }

  keyOf(id: string): string {
    return this.options.fold?.(id) ?? id;
  }

  find(id: string): Slot | undefined {
    return this.slots.get(this.keyOf(id));
  }

  slot(id: string): Slot {
    const key = this.keyOf(id);
    let slot = this.slots.get(key);
    if (!slot) {
      const blank = { original: NO_ROW, merged: NO_ROW, refused: undefined, shown: undefined };
      this.slots.set(key, (slot = { table: this, key, index: 0, holds: 0, patches: [], ...blank }));
    }
    return slot;
  }

  answers(link: Link, { id, row, input }: Merged): boolean {
    return input !== undefined && (this.options.answers?.(link, row as Row) ?? id === link.id);
  }

  /** Whether every link finds the same in both. */
  answersAlike(a: Merged, b: Merged): boolean {
    return a.id === b.id && a.removedBy === b.removedBy && (!this.options.answers || same(a.row, b.row));
  }

  remerge(slot: Slot): void {
    slot.merged = merge(slot.original, slot.patches.sort(byOrder), slot.refused, this.format);
  }

  /** Brings `rows` up to date with these slots. A row that came out the same stays the same object. Gives the work done. */
  show(slots: readonly Slot[]): number {
    const placed: NonNullable<Slot["shown"]>[] = [];
    for (const slot of slots) {
      const { shown: before, merged } = slot;
      const { id, steps, input } = merged;
      const place = positionOf(slot, merged);
      const row = before && same(before.row, merged.row, true) ? before.row : merged.row;
      slot.shown = input && { id, row, place };
      if (before && before.id !== id) this.#put(before.id, undefined);
      if (slot.shown && before?.id === id && compare(before.place, place) === 0) this.#put(id, row);
      else if (slot.shown) placed.push(slot.shown);
      const clashes = clashesIn(steps);
      if (clashes.length > 0) this.clashes.set(slot, clashes);
      else this.clashes.delete(slot);
      if (slot.holds === 0 && !input) this.slots.delete(slot.key);
    }
    return placed.length > 0 ? this.#insert(placed.sort((a, b) => compare(a.place, b.place))) : 0;
  }

  /** The ids of the rows that were added, changed or removed since the last call. */
  takeChanges(): string[] {
    const now = (id: string): unknown => (Object.hasOwn(this.#rows, id) ? this.#rows[id] : undefined);
    const ids = [...this.#earlier].flatMap(([id, row]) => (same(row, now(id)) ? [] : [id]));
    this.#earlier.clear();
    return ids;
  }

  #put(id: string, row: unknown): void {
    const rows = this.#rows;
    if (!this.#earlier.has(id)) this.#earlier.set(id, Object.hasOwn(rows, id) ? rows[id] : undefined);
    if (row === undefined) delete rows[id];
    else rows[id] = row as Row;
  }

  /** An object keeps its keys in the order that they came, so those that belong later must come again. */
  #insert(placed: NonNullable<Slot["shown"]>[]): number {
    const first = placed[0]!.place;
    for (const { id, row } of placed) this.#put(id, row);
    const later =
      compare(first, this.#last) > 0
        ? placed
        : [...this.slots.values()]
            .flatMap(({ shown }) => (shown && compare(shown.place, first) >= 0 ? [shown] : []))
            .sort((a, b) => compare(a.place, b.place));
    for (const { id, row } of later) {
      delete this.#rows[id];
      this.#rows[id] = row as Row;
    }
    this.#last = later.at(-1)!.place;
    return later === placed ? 0 : (this.slots.size >> 2) + later.length * 2;
  }

  *#ids(except: string): Iterable<string> {
    for (const { merged } of this.slots.values()) if (merged.input && merged.id !== except) yield merged.id;
  }
}
