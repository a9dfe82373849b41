/** The language of patches: a JSON Merge Patch with operators, read as a list of changes to single fields. */
import { didYouMean, formatPath, type Path, quote } from "../text/index.js";
import { foldName, type LinkTarget, type Shape } from "./shape.js";
import { copyOf, type Fields, fingerprint, isFields, valueAt } from "./values.js";

/** What is wrong with one patch. The message is worded only if it is shown, since suggestions are dear. */
export class Flaw {
  constructor(
    readonly code: string,
    readonly path: Path,
    readonly message: () => string,
  ) {}
}

const numeric = (combine: (old: number, given: number) => number): Operator => ({
  on: "a number",
  fits: (value) => typeof value === "number",
  apply: (old, given) => combine(old as number, given as number),
});
const listwise = (combine: (old: unknown[], given: unknown[]) => unknown[]): Operator => ({
  on: "a list",
  fits: (value) => value === undefined || Array.isArray(value),
  apply: (old = [], given) => combine(old as unknown[], given as unknown[]),
});

interface Operator {
  on: "a number" | "a list";
  fits(value: unknown): boolean;
  apply(old: unknown, given: unknown): unknown;
}

const OPERATORS = {
  $add: numeric((old, given) => old + given),
  $multiply: numeric((old, given) => old * given),
  $append: listwise((old, given) => [...old, ...given]),
  $remove: listwise((old, given) => {
    const unwanted = new Set(given.map(fingerprint));
    return old.filter((item) => !unwanted.has(fingerprint(item)));
  }),
};

export const OPERATOR_NAMES = Object.keys(OPERATORS) as (keyof typeof OPERATORS)[];

export interface Edit {
  readonly path: readonly string[];
  /** "set" with undefined deletes the field, and "open" makes it an object unless it is one. */
  readonly verb: "set" | "open" | keyof typeof OPERATORS;
  readonly value: unknown;
  /** Whether the field takes only whole numbers. */
  readonly whole?: boolean;
}

/** Gives the id that a patch means by what it wrote in a field that refers to another table. */
export type Resolve = (target: LinkTarget, written: string) => string;

export function unknownField(shape: Shape, path: Path, key: string): Flaw {
  return new Flaw("unknown-field", [...path, key], () => {
    const hint = didYouMean(key, key.startsWith("$") ? [...OPERATOR_NAMES, "$when"] : shape.names);
    const known = shape.names.length > 0 ? ` The fields are ${shape.names.slice(0, 30).join(", ")}.` : "";
    return `${formatPath([...path, key])} is not a known field.${hint || known}`;
  });
}

function memberOf(shape: Shape, path: Path, written: string, resolve: Resolve): [string, Shape] {
  const link = shape.keys?.link;
  const name = link ? resolve(link, written) : shape.spell(written);
  const inner = name === "__proto__" ? undefined : shape.field(name);
  if (!inner) throw unknownField(shape, path, written);
  return [name, inner];
}

/** A whole value, with its names and choices as the schema spells them. */
function spelt(value: unknown, shape: Shape | undefined, path: Path, resolve: Resolve): unknown {
  if (!shape) return value;
  if (Array.isArray(value)) return value.map((item, i) => spelt(item, shape.item(i), [...path, i], resolve));
  if (isFields(value) && (shape.open || shape.declares("object"))) {
    const members = Object.entries(value).map(([written, given]) => {
      const [name, inner] = memberOf(shape, path, written, resolve);
      return [name, spelt(given, inner, [...path, name], resolve)];
    });
    return Object.fromEntries(members);
  }
  if (typeof value !== "string" || shape.choices.includes(value)) return value;
  const choice = shape.choices.find((one) => typeof one === "string" && foldName(one) === foldName(value));
  return choice ?? (shape.link ? resolve(shape.link, value) : value);
}

function operation(verb: Edit["verb"], given: unknown, shape: Shape, path: string[], resolve: Resolve): Edit {
  if (verb === "$append" || verb === "$remove") {
    const items: unknown[] = Array.isArray(given) ? given : [given];
    return { path, verb, value: spelt(items, shape, path, resolve) };
  }
  if (Number.isFinite(given)) return { path, verb, value: given, whole: shape.whole };
  throw new Flaw("wrong-type", path, () => `${formatPath(path)}: ${verb} takes a number.`);
}

function collect(patch: Fields, shape: Shape, path: string[], resolve: Resolve, edits: Edit[]): void {
  const members = Object.entries(patch);
  if (members.length === 0 && path.length > 0) edits.push({ path, verb: "open", value: undefined });
  for (const [written, given] of members) {
    if (given === undefined) continue;
    const verb = written[0] === "$" && OPERATOR_NAMES.find((name) => name === written.toLowerCase());
    if (verb && path.length > 0) {
      edits.push(operation(verb, given, shape, path, resolve));
      continue;
    }
    const [name, inner] = memberOf(shape, path, written, resolve);
    const at = [...path, name];
    if (isFields(given)) collect(given, inner, at, resolve, edits);
    else if (given === null && !inner.declares("null"))
      edits.push({ path: at, verb: "set", value: undefined });
    else edits.push({ path: at, verb: "set", value: spelt(given, inner, at, resolve) });
  }
}

/** Reads the patch of one row. Null removes the row. */
export function editsOf(patch: unknown, shape: Shape, resolve: Resolve): Edit[] | null | Flaw {
  if (patch === null) return null;
  if (!isFields(patch)) {
    const found = typeof patch === "string" ? quote(patch) : Array.isArray(patch) ? "a list" : String(patch);
    const message = `A row takes an object with the fields to change, or null to remove it, not ${found}.`;
    return new Flaw("wrong-type", [], () => message);
  }
  try {
    const edits: Edit[] = [];
    collect(patch, shape, [], resolve, edits);
    return edits;
  } catch (error) {
    if (error instanceof Flaw) return error;
    throw error;
  }
}

function isNearlyWhole(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(Number(value.toPrecision(15)));
}

/** `parsed` is `row` with its defaults, which a field that is absent starts from. Gives the field's new value. */
export function applyEdit(row: Fields, parsed: unknown, { path, verb, value, whole }: Edit): unknown {
  let parent = row;
  const last = path.length - 1;
  for (let i = 0; i < (verb === "open" ? path.length : last); i++) {
    const key = path[i]!;
    const inner = Object.hasOwn(parent, key) ? parent[key] : copyOf(valueAt(parsed, path.slice(0, i + 1)));
    parent = parent[key] = isFields(inner) ? inner : {};
  }
  const key = path[last]!;
  if (verb === "open") return copyOf(parent);
  if (verb === "set") {
    if (value === undefined) delete parent[key];
    else parent[key] = value;
    return value;
  }
  const operator = OPERATORS[verb];
  const old = Object.hasOwn(parent, key) ? parent[key] : valueAt(parsed, path);
  if (operator.fits(old)) {
    const result = operator.apply(old, value);
    // In binary, 50 times 1.1 is a hair more than 55.
    return (parent[key] = whole && isNearlyWhole(result) ? Math.round(result) : result);
  }
  const why = old === undefined ? "has no value yet" : `is not ${operator.on}`;
  throw new Flaw("wrong-type", path, () => `${formatPath(path)} ${why}, so ${verb} cannot change it.`);
}
