import type * as z from "zod";
import { anyValue, argumentName, callbackShapes, type CallbackShape } from "../../../sandbox/schemas.js";
import { arrayNameIn, lineageOf } from "../../../sandbox/typed-arrays.js";
import { braces, documented, parameterNames, propertyName } from "./layout.js";

/** `input` is what a mod gives, and `output` what it gets. They differ where there are defaults or transforms. */
export type Side = "input" | "output";

/** The alternatives of a union; one for any other type. */
export type Type = readonly string[];

export interface Context {
  /** Writes a part of a schema. It may give a name in place of `structureOf` that part. */
  typeOf(schema: z.ZodType, side: Side): Type;
  comments: boolean;
}

/** The fields of zod's definitions, each of which has only those of its kind. */
interface Definition {
  type: string;
  innerType: z.ZodType;
  element: z.ZodType;
  shape: Record<string, z.ZodType>;
  catchall?: z.ZodType;
  options: z.ZodType[];
  left: z.ZodType;
  right: z.ZodType;
  items: z.ZodType[];
  rest?: z.ZodType | null;
  keyType: z.ZodType;
  valueType: z.ZodType;
  in: z.ZodType;
  out: z.ZodType;
  partial?: boolean;
}

export function definitionOf(schema: z.ZodType): Definition {
  return schema._zod.def as unknown as Definition;
}

/** A bracketed array element, as in `(a | b)[]`, starts with a bracket too. */
const isFunction = (text: string): boolean => /^\((\)|[\w$]+\??: )/.test(text);

export function textOf(type: Type): string {
  const members = [...new Set(type)];
  if (members.includes("any")) return "any";
  const inUnion = (member: string): string =>
    isFunction(member) && members.length > 1 ? `(${member})` : member;
  return members.map(inUnion).join(" | ") || "never";
}

/** The type in brackets if an operator would otherwise bind to a part of it. */
function operand(type: Type): string {
  const text = textOf(type);
  return new Set(type).size > 1 || isFunction(text) || /^readonly | & /.test(text) ? `(${text})` : text;
}

const defined = (type: Type): Type => type.filter((member) => member !== "undefined");

/** What `.describe` said of a schema, even under `.optional()` and the like. */
export function descriptionOf(schema: z.ZodType): string | undefined {
  const { innerType, in: piped } = definitionOf(schema) as Partial<Definition>;
  const inner = innerType ?? piped;
  return schema.description ?? (inner && descriptionOf(inner));
}

/** Arguments or a tuple's items. Those at the end that accept undefined may be left out. */
function positional(types: readonly Type[]): { text: Type; mark: string }[] {
  const required = types.findLastIndex((type) => !type.includes("undefined")) + 1;
  return types.map((type, i) =>
    i < required ? { text: type, mark: "" } : { text: defined(type), mark: "?" },
  );
}

export function parameters(args: readonly z.ZodType[], side: Side, context: Context): string[] {
  const names = parameterNames(args.map(argumentName));
  const types = args.map((arg) => context.typeOf(arg, side));
  // A mod's callback is always given every argument.
  if (side === "output") return types.map((type, i) => `${names[i]}: ${textOf(type)}`);
  return positional(types).map(({ text, mark }, i) => `${names[i]}${mark}: ${textOf(text)}`);
}

function callbackType({ args, returns }: CallbackShape, context: Context): Type {
  const result = returns ? context.typeOf(returns, "input") : ["void"];
  const answer = result.map((member) => (member === "undefined" ? "void" : member));
  return [`(${parameters(args, "output", context).join(", ")}) => ${textOf(answer)}`];
}

/** An object's fields, one declaration each. */
export function membersOf(
  schema: z.ZodType,
  side: Side,
  context: Context,
  isFixed: (key: string) => boolean = () => false,
): string[] {
  const { shape, catchall } = definitionOf(schema);
  const members = Object.entries(shape).map(([key, field]) => {
    const type = context.typeOf(field, side);
    const name = `${isFixed(key) ? "readonly " : ""}${propertyName(key)}${type.includes("undefined") ? "?" : ""}`;
    const description = descriptionOf(field);
    // A schema that is also used as an argument has that argument's name for a description.
    const says = context.comments && !/^[a-z]\w*$/.test(description ?? "");
    return documented(`${name}: ${textOf(type.length > 1 ? defined(type) : type)};`, says && description);
  });
  const open = catchall !== undefined && definitionOf(catchall).type !== "never";
  if (open)
    members.push(`[key: string]: ${members.length > 0 ? "any" : textOf(context.typeOf(catchall, side))};`);
  return members;
}

type Writer = (definition: Definition, side: Side, context: Context, schema: z.ZodType) => Type;

const inner: Writer = ({ innerType }, side, { typeOf }) => typeOf(innerType, side);
const withDefault: Writer = ({ innerType }, side, { typeOf }) =>
  side === "input" ? [...typeOf(innerType, side), "undefined"] : defined(typeOf(innerType, side));
const literals: Writer = (_definition, _side, _context, schema) =>
  [...schema._zod.values!].map((value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return "number";
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  });

/** What a mod gives is copied, so it may be `as const`. */
const access = (side: Side): string => (side === "input" ? "readonly " : "");

const WRITERS: Record<string, Writer> = {
  ...Object.fromEntries(
    ["string", "number", "boolean", "null", "undefined", "void", "never", "any"].map((name) => [
      name,
      () => [name],
    ]),
  ),
  nan: () => ["number"],
  template_literal: () => ["string"],
  success: () => ["boolean"],
  literal: literals,
  enum: literals,
  optional: ({ innerType }, side, { typeOf }) => [...typeOf(innerType, side), "undefined"],
  nullable: ({ innerType }, side, { typeOf }) => [...typeOf(innerType, side), "null"],
  nonoptional: ({ innerType }, side, { typeOf }) => defined(typeOf(innerType, side)),
  default: withDefault,
  prefault: withDefault,
  catch: inner,
  readonly: inner,
  lazy: (_definition, side, { typeOf }, schema) =>
    typeOf((schema as z.ZodLazy<z.ZodType>)._zod.innerType, side),
  pipe(definition, side, { typeOf }) {
    const preprocesses = definitionOf(definition.in).type === "transform";
    return typeOf(side === "input" && !preprocesses ? definition.in : definition.out, side);
  },
  union: ({ options }, side, { typeOf }) => options.flatMap((option) => typeOf(option, side)),
  intersection: ({ left, right }, side, { typeOf }) => [
    `${operand(typeOf(left, side))} & ${operand(typeOf(right, side))}`,
  ],
  array: ({ element }, side, { typeOf }) => [`${access(side)}${operand(typeOf(element, side))}[]`],
  tuple({ items, rest }, side, { typeOf }) {
    const types = positional(items.map((item) => typeOf(item, side)));
    const listed = types.map(({ text, mark }) => (mark ? operand(text) + mark : textOf(text)));
    if (rest) listed.push(`...${operand(typeOf(rest, side))}[]`);
    return [`${access(side)}[${listed.join(", ")}]`];
  },
  record({ keyType, valueType, partial }, side, { typeOf }) {
    const keys = textOf(typeOf(keyType, side));
    const values = textOf(typeOf(valueType, side));
    if (keys === "string" || keys === "number") return [`{ [key: ${keys}]: ${values} }`];
    const everyKey = keyType._zod.values && !partial;
    return [`{ [Key in ${keys}]${everyKey ? "" : "?"}: ${values} }`];
  },
  object: (_definition, side, context, schema) => [braces(membersOf(schema, side, context))],
};

/** A schema's own type. One that says nothing of its values, such as `z.custom`, is `unknown`. */
export function structureOf(schema: z.ZodType, side: Side, context: Context): Type {
  const definition = definitionOf(schema);
  const shape = callbackShapes.get(definition.type === "pipe" ? definitionOf(definition.in) : definition);
  if (shape) return callbackType(shape, context);
  const array = arrayNameIn(schema);
  if (array) return [array];
  if (lineageOf(schema).includes(anyValue)) return ["any"];
  return WRITERS[definition.type]?.(definition, side, context, schema) ?? ["unknown"];
}
