import type { Path } from "../../../kernel/text/index.js";
import type { Expression } from "../language/expression.js";
import type { Place } from "./place.js";
import type { RuleType } from "../vocabulary.js";
import type { Report } from "./report.js";

/** A place in a file that holds an expression. Its `path` has the vocabulary's spelling, its `place` the file's. */
export interface Field {
  readonly kind: "field";
  readonly type: RuleType;
  readonly path: Path;
  readonly place: Place;
  /** Undefined if it has errors. */
  expression: Expression | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

export interface Group {
  readonly kind: "group";
  /** `key` is as the file spells it. */
  readonly members: { key: string; name: string; shape: Shape }[];
}

/** A file with its expressions picked out. */
export type Shape =
  | Field
  | Group
  | { readonly kind: "array"; readonly items: readonly Shape[] }
  | { readonly kind: "raw"; readonly value: unknown };

export const NO_VALUE: Shape = { kind: "raw", value: null };

export type OutputType = RuleType | "ranges" | "pool" | "array" | "raw";

/** What the game reads as one value, and a later file replaces whole. */
export interface Output {
  readonly path: Path;
  readonly type: OutputType;
  readonly shape: Shape;
  readonly place: Place;
}

/** A wave spawner, a message or a sound, without errors. */
export interface Emitter {
  readonly kind: "wave" | "message" | "sound";
  readonly path: Path;
  readonly place: Place;
  readonly shape: Shape;
  readonly fields: ReadonlyMap<string, Field>;
  readonly defaults: Readonly<Record<string, unknown>>;
}

export interface RuleFile {
  readonly report: Report;
  /** Undefined if the file is not a JSON object. */
  readonly shape: Shape | undefined;
  readonly fields: readonly Field[];
  readonly outputs: readonly Output[];
  readonly emitters: readonly Emitter[];
  /** Each comes after those that it reads. */
  readonly variables: ReadonlyMap<string, Field>;
  /** The strings, and the keys of the author's choosing, in the file. */
  readonly names: ReadonlySet<string>;
}

export function fieldsOf(shape: Shape): Field[] {
  if (shape.kind === "group") return shape.members.flatMap((member) => fieldsOf(member.shape));
  if (shape.kind === "array") return shape.items.flatMap(fieldsOf);
  return shape.kind === "field" ? [shape] : [];
}

/** The shape as plain data, under the file's own keys or the vocabulary's names. */
export function fill(shape: Shape, by: "key" | "name", valueOf: (field: Field) => unknown): unknown {
  if (shape.kind === "field") return valueOf(shape);
  if (shape.kind === "raw") return shape.value;
  if (shape.kind === "array") return shape.items.map((item) => fill(item, by, valueOf));
  return Object.fromEntries(shape.members.map((member) => [member[by], fill(member.shape, by, valueOf)]));
}
