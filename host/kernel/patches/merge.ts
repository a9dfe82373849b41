/** Merges the patches of one row. The result depends on nothing but its arguments. */
import type * as z from "zod";
import type { Place } from "../../../sandbox/fault.js";
import type { RunningMod } from "../mods/index.js";
import { describeIssues, type Path, quote } from "../text/index.js";
import { applyEdit, type Edit, Flaw } from "./edits.js";
import type { LinkTarget, Shape } from "./shape.js";
import { copyOf, type Fields, frozen, isFields, sizeOf } from "./values.js";

/** One run of a mod that patches. A lower `place` goes first. */
export interface Patcher {
  readonly mod: RunningMod;
  place: number;
}

export interface RowPatch {
  readonly by: Patcher;
  /** Orders one mod's patches. */
  readonly serial: number;
  readonly id: string;
  /** Null removes the row. */
  readonly edits: readonly Edit[] | null;
  /** Where a field of the patch was written. */
  locate(path: Path): Place;
}

/** One change to one field. The value is the field's afterwards, or null if it or the whole row was removed. */
export interface RowChange {
  readonly mod: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

export interface Step extends RowChange {
  /** False for an operator, which builds on what was there. */
  readonly overwrites: boolean;
}

export interface Link extends LinkTarget {
  readonly id: string;
  readonly path: Path;
  /** The patch that brought it; none for the game's own. */
  by?: RowPatch | undefined;
}

export interface Merged {
  /** As spelt by whoever made the row. */
  id: string;
  /** Undefined if there is no such row. */
  row: unknown;
  /** The row before the schema filled it in or transformed it. */
  input: Fields | undefined;
  /** The patch that made the row, and so gives it its place; none for the game's own. */
  madeBy?: RowPatch | undefined;
  removedBy?: RowPatch | undefined;
  steps: readonly Step[];
  links: readonly Link[];
  flaws: readonly (readonly [RowPatch, Flaw])[];
}

/** The rules of a table to which mods can add no row, and from which they can remove none. */
export interface Closed {
  /** Whether a patch that comes before its row is only warned of. */
  readonly late: boolean;
  /** `fields` are those that the patch names, and `row` is the result. */
  flawIn(id: string, fields: readonly string[], row: unknown): Flaw | undefined;
}

export interface RowFormat {
  readonly closed: Closed | undefined;
  readonly schema: z.ZodType;
  readonly shape: Shape;
  readonly hasLinks: boolean;
  readonly maxValues: number;
  /** Why a patch that changes a row which is not there cannot be meant to make it, if so. */
  absent(id: string): string;
  /** Counts the values that were handled. */
  spend(values: number): void;
}

export const NO_ROW: Merged = { id: "", row: undefined, input: undefined, steps: [], links: [], flaws: [] };

/** Merging a row at all costs as much as this many values. */
export const ROW_WEIGHT = 20;

export const byOrder = (a: RowPatch, b: RowPatch): number => a.by.place - b.by.place || a.serial - b.serial;

export function linksIn(
  value: unknown,
  shape: Shape | undefined,
  path: Path = [],
  links: Link[] = [],
): Link[] {
  if (!shape || shape.open) return links;
  if (typeof value === "string") {
    if (shape.link && !shape.choices.includes(value)) links.push({ ...shape.link, id: value, path });
  } else if (Array.isArray(value))
    value.forEach((item, i) => linksIn(item, shape.item(i), [...path, i], links));
  else if (isFields(value)) {
    const branch = shape.narrowed(value);
    for (const [key, inner] of Object.entries(value)) {
      linksIn(key, branch.keys, [...path, key], links);
      linksIn(inner, branch.field(key), [...path, key], links);
    }
  }
  return links;
}

export function tooLarge({ maxValues }: RowFormat): Flaw {
  return new Flaw("over-quota", [], () => `A row may hold ${maxValues} values (rowValues).`);
}

function validated(input: Fields, schema: z.ZodType): unknown {
  const { data, error } = schema.safeParse(input);
  if (!error) return data;
  const [first] = error.issues;
  const path = first!.path.map((key) => (typeof key === "number" ? key : String(key)));
  throw new Flaw("invalid-value", path, () => describeIssues(error.issues, input));
}

function patched(before: Merged, patch: RowPatch, format: RowFormat, steps: Step[]): Merged {
  const mod = patch.by.mod.id;
  const { closed } = format;
  if (closed && !before.input) throw new Flaw("unknown-row", [], () => format.absent(patch.id));
  if (!patch.edits) {
    if (closed) throw new Flaw("game-locked", [], () => "The game's rows can be changed, but not removed.");
    if (!before.input && !before.removedBy) throw new Flaw("unknown-row", [], () => format.absent(patch.id));
    steps.push({ mod, path: [], value: null, overwrites: true });
    return { ...NO_ROW, removedBy: before.input ? patch : before.removedBy };
  }
  const input = copyOf(before.input ?? {});
  for (const edit of patch.edits) {
    const value = applyEdit(input, before.row, edit) ?? null;
    steps.push({ mod, path: edit.path, value, overwrites: edit.verb === "set" });
  }
  const size = sizeOf(input);
  format.spend(size);
  if (size > format.maxValues && size > sizeOf(before.input)) throw tooLarge(format);
  const row = validated(input, format.schema);
  const flaw = closed?.flawIn(
    before.id,
    patch.edits.map(({ path }) => path[0]!),
    row,
  );
  if (flaw) throw flaw;
  const links = format.hasLinks ? linksIn(input, format.shape) : before.links;
  if (links.length > 0) {
    const earlier = new Map(before.links.map((link) => [`${link.table} ${link.id}`, link]));
    for (const link of links) link.by = (earlier.get(`${link.table} ${link.id}`) ?? { by: patch }).by;
  }
  const { id, madeBy } = before.input ? before : { id: patch.id, madeBy: patch };
  return { id, row, input, madeBy, links, steps: NO_ROW.steps, flaws: NO_ROW.flaws };
}

/** A patch that is not a whole row, of a row that is not there, most likely has the wrong id. */
function explained(flaw: Flaw, before: Merged, patch: RowPatch, format: RowFormat): Flaw {
  const incomplete = !patch.edits?.some(({ path, verb }) => path[0] === flaw.path[0] && verb === "set");
  if (before.input || format.closed || !patch.edits || flaw.code === "over-quota" || !incomplete) return flaw;
  const remover = before.removedBy?.by.mod.id;
  const why = (): string => (remover ? `${quote(remover)} has removed this row.` : format.absent(patch.id));
  return new Flaw("unknown-row", [], () => `${why()} As a new row it is not complete: ${flaw.message()}`);
}

/** Applies each patch whole, or not at all. Those in `refused` are passed over for the reason given. */
export function merge(
  original: Merged,
  patches: readonly RowPatch[],
  refused: ReadonlyMap<RowPatch, Flaw> | undefined,
  format: RowFormat,
): Merged {
  if (patches.length === 0) return original;
  let merged = original;
  const steps: Step[] = [];
  const flaws: [RowPatch, Flaw][] = [];
  for (const patch of patches) {
    const [refusal, stepsBefore] = [refused?.get(patch), steps.length];
    format.spend(ROW_WEIGHT);
    try {
      if (refusal) flaws.push([patch, refusal]);
      else merged = patched(merged, patch, format, steps);
    } catch (error) {
      steps.length = stepsBefore;
      const failure = (): string => `The game's check of the row failed: ${String(error)}`;
      const flaw = error instanceof Flaw ? error : new Flaw("invalid-value", [], failure);
      flaws.push([patch, explained(flaw, merged, patch, format)]);
    }
  }
  return { ...merged, row: frozen(merged.row), steps, flaws };
}
