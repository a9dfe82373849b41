import type * as z from "zod";
import { lineageOf } from "../../../sandbox/typed-arrays.js";
import { block, documented } from "./layout.js";
import {
  type Context,
  definitionOf,
  membersOf,
  type Side,
  structureOf,
  textOf,
  type Type,
} from "./schema-types.js";

function titleOf(schema: z.ZodType): string | undefined {
  const title = schema
    .meta()
    ?.title?.replace(/(?:^|[^A-Za-z\d]+)(.?)/g, (_all, first: string) => first.toUpperCase());
  return title ? title.replace(/^\d/, "_$&") : undefined;
}

/** Gives `any` where a schema holds itself, which only a named type can express. */
function unlessCircular(write: (schema: z.ZodType, side: Side) => Type): Context["typeOf"] {
  const open = new Set<object>();
  return (schema, side) => {
    const definition = definitionOf(schema);
    if (open.has(definition)) return ["any"];
    open.add(definition);
    const type = write(schema, side);
    open.delete(definition);
    return type;
  };
}

/** A schema's type with no names or comments, by which copies of one schema are known. */
function outlineOf(schema: z.ZodType, side: Side): string {
  const context: Context = {
    comments: false,
    typeOf: unlessCircular((part, at) => structureOf(part, at, context)),
  };
  return textOf(context.typeOf(schema, side)).replaceAll("readonly ", "").replace(/[\s;]/g, "");
}

/** Writes types, and declares once each schema that has a `title`. */
export class NamedTypes implements Context {
  readonly comments = true;
  private readonly titles = { input: new Set<string>(), output: new Set<string>() };
  private readonly names = new Map<string, string>();
  private readonly declared = new Map<string, string>();
  private readonly unnamed = unlessCircular((schema, side) => structureOf(schema, side, this));

  /** `shared` is `bothWays()` of an earlier draft. */
  constructor(
    private readonly taken: readonly string[],
    private readonly shared: readonly string[] = [],
  ) {}

  readonly typeOf = (schema: z.ZodType, side: Side): Type => {
    const title = titleOf(schema);
    if (title === undefined) return this.unnamed(schema, side);
    this.titles[side].add(title);
    const outline = outlineOf(schema, side);
    const key = `${title} ${outline}`;
    const name = this.names.get(key) ?? this.declare(key, schema, ...this.choose(title, schema, side));
    return /(^|\|)undefined$/.test(outline) ? [name, "undefined"] : [name];
  };

  /** The titles that mods both give and get. */
  bothWays(): string[] {
    return [...this.titles.input].filter((title) => this.titles.output.has(title));
  }

  /** By name. */
  declarations(): string[] {
    return [...this.declared.keys()].sort().map((name) => this.declared.get(name)!);
  }

  /** One type serves both ways if it can. Otherwise what mods give is "TitleInput". */
  private choose(title: string, schema: z.ZodType, side: Side): [name: string, side: Side] {
    if (!this.shared.includes(title)) return [title, side];
    if (outlineOf(schema, "input") === outlineOf(schema, "output")) return [title, "input"];
    return [side === "input" ? `${title}Input` : title, side];
  }

  private declare(key: string, schema: z.ZodType, wanted: string, side: Side): string {
    let name = wanted;
    for (let n = 2; this.declared.has(name) || this.taken.includes(name); n++) name = `${wanted}${n}`;
    this.names.set(key, name);
    this.declared.set(name, "");
    const code =
      definitionOf(schema).type === "object"
        ? `export interface ${name} ${block(membersOf(schema, side, this))}`
        : `export type ${name} = ${textOf(structureOf(schema, side, this))};`;
    // A copy's description is that of the field or argument that it stands for.
    const original = lineageOf(schema).findLast((copy) => titleOf(copy) !== undefined);
    this.declared.set(name, documented(code, original?.description));
    return name;
  }
}
