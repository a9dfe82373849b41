import * as z from "zod";
import { type Fields, isFields, valueAt } from "./values.js";

type Json = z.core.JSONSchema.JSONSchema;

/** The metadata of a text schema whose value is the id of a row in another table. */
export const LINK_KEY = "x-refers-to";

export interface LinkTarget {
  table: string;
  /** What the row must be, in a table whose rows are of several kinds. */
  kind?: string | undefined;
}

/** "Max speed", "max_speed" and "maxSpeed" are one name. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[\s_-]+/g, "");

/** A schema as patches are written for it: what it takes, not what it gives. */
export function inputSchemaOf(schema: z.ZodType): Json {
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any", target: "draft-7" });
}

function alternatives(given: unknown, root: Json, seen = new Set<unknown>()): Json[] {
  if (given === true) return [{}];
  if (!isFields(given) || seen.has(given)) return [];
  seen.add(given);
  const { $ref, anyOf = [], oneOf = [], allOf = [] } = given as Json;
  const steps = $ref?.split("/").slice(1);
  const inner = [...anyOf, ...oneOf, ...allOf, ...(steps ? [valueAt(root, steps)] : [])];
  return inner.length === 0 ? [given] : inner.flatMap((option) => alternatives(option, root, seen));
}

const choicesOf = (option: Json): unknown[] => option.enum ?? ("const" in option ? [option.const] : []);

/** What one place in a row may hold. The options of a union are taken together. */
export class Shape {
  /** Whether anything at all goes here. */
  readonly open: boolean;
  /** Whether a number here must be a whole one. */
  readonly whole: boolean;
  readonly choices: readonly unknown[];
  readonly link: LinkTarget | undefined;
  /** The fields that are declared by name. */
  readonly names: readonly string[];
  readonly #types: ReadonlySet<unknown>;
  readonly #spellings: ReadonlyMap<string, string>;
  readonly #known = new Map<string, Shape | undefined>();

  static of(schema: z.ZodType): Shape {
    const root = inputSchemaOf(schema);
    return new Shape(alternatives(root, root), root);
  }

  private constructor(
    private readonly options: readonly Json[],
    private readonly root: Json,
  ) {
    this.choices = options.flatMap(choicesOf);
    this.open = options.some((option) => !option.type && choicesOf(option).length === 0);
    this.link = options.find((option) => option[LINK_KEY])?.[LINK_KEY] as LinkTarget | undefined;
    this.names = [...new Set(options.flatMap((option) => Object.keys(option.properties ?? {})))];
    this.#spellings = new Map([
      ...this.names.map((name) => [foldName(name), name] as const),
      ...this.names.map((name) => [name, name] as const),
    ]);
    const types = options.flatMap((option) => option.type ?? choicesOf(option).map((one) => typeof one));
    this.whole = types.includes("integer") && !types.includes("number");
    this.#types = new Set(types.map((type) => (type === "integer" ? "number" : type)));
  }

  declares(type: "string" | "number" | "boolean" | "null" | "array" | "object"): boolean {
    return this.#types.has(type);
  }

  /** The declared field that a person means by `written`; or that, if there is none. */
  spell(written: string): string {
    const exact = this.#spellings.get(written);
    if (exact !== undefined) return exact;
    const listed = this.keys?.choices.find((key) => foldName(String(key)) === foldName(written));
    return this.#spellings.get(foldName(written)) ?? (listed as string | undefined) ?? written;
  }

  /** Undefined if there may be no such field. */
  field(name: string): Shape | undefined {
    if (this.open) return this;
    if (this.#spellings.get(name) !== name)
      return this.#inner("rest", (option) => option.additionalProperties);
    return this.#inner(`.${name}`, (option) => valueAt(option.properties, [name]));
  }

  item(index: number): Shape | undefined {
    if (this.open) return this;
    const placed = this.options.some(({ items }) => Array.isArray(items) && index < items.length);
    return this.#inner(placed ? `[${index}` : "item", ({ items, additionalItems }) =>
      Array.isArray(items) ? (items[index] ?? additionalItems) : items,
    );
  }

  /** Of a record's keys. */
  get keys(): Shape | undefined {
    return this.#inner("keys", (option) => option.propertyNames);
  }

  /** Without the options of a union that the value's own tag rules out. */
  narrowed(value: Fields): Shape {
    if (this.options.length < 2) return this;
    const fits = this.options.map(({ properties = {} }) =>
      Object.entries(properties).every(
        ([key, field]) =>
          !(isFields(field) && "const" in field && key in value) || field.const === value[key],
      ),
    );
    return this.#inner(fits.join(), (option, i) => fits[i] && option) ?? this;
  }

  #inner(name: string, pick: (option: Json, index: number) => unknown): Shape | undefined {
    if (this.#known.has(name)) return this.#known.get(name);
    const options = this.options.flatMap((option, i) => alternatives(pick(option, i), this.root));
    const shape = options.length > 0 ? new Shape(options, this.root) : undefined;
    this.#known.set(name, shape);
    return shape;
  }
}
