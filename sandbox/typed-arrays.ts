/** Typed arrays that cross the sandbox as their bytes: the schema, and the finding of them in a value. */
import * as z from "zod";
import { ModyardError } from "./errors.js";
import { ARRAY_TYPES } from "./mailbox.js";

type TypedArrayType = (typeof globalThis)[(typeof ARRAY_TYPES)[number]];
export type TypedArray = TypedArrayType["prototype"];

export interface TypedArrayOptions {
  /** Bounds on the number of elements. */
  minLength?: number;
  maxLength?: number;
  /** Refuses NaN and the infinities. */
  finite?: boolean;
  /** Bounds on every element. Either one refuses NaN too. */
  min?: number;
  max?: number;
}

/** Crosses into a mod as bytes, and is an ordinary list there. */
export class NumberList extends Float64Array {}

const OPTIONS = ["minLength", "maxLength", "finite", "min", "max"];
const arraySchemas = new WeakMap<object, (typeof ARRAY_TYPES)[number]>();

/** The place in `ARRAY_TYPES` of a value's type, or -1. It also knows arrays from another realm, and Node's Buffer. */
export function arrayTypeOf(value: unknown): number {
  return ArrayBuffer.isView(value) ? ARRAY_TYPES.indexOf((value as TypedArray)[Symbol.toStringTag]) : -1;
}

function firstOutside(array: TypedArray, least: number, most: number): number {
  for (let i = 0; i < array.length; i++) if (!(array[i]! >= least && array[i]! <= most)) return i;
  return -1;
}

function problemWith(array: TypedArray, options: TypedArrayOptions): string | undefined {
  const { minLength = 0, maxLength = Infinity, finite, min, max } = options;
  if (array.length > maxLength) return `must have at most ${maxLength} elements, not ${array.length}.`;
  if (array.length < minLength) return `must have at least ${minLength} elements, not ${array.length}.`;
  if (!finite && min === undefined && max === undefined) return undefined;
  const bound = finite ? Number.MAX_VALUE : Infinity;
  const at = firstOutside(array, Math.max(min ?? -bound, -bound), Math.min(max ?? bound, bound));
  if (at < 0) return undefined;
  const wanted = [
    finite && "finite",
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ];
  return `has ${array[at]} at index ${at}, and every element must be ${wanted.filter(Boolean).join(" and ")}.`;
}

/**
 * The schema of a typed array that crosses the sandbox as a copy of its bytes: in a hook's event, an argument or a
 * result. In a modify hook, what a handler makes of it is written into the game's own array, and must be as long.
 */
export function typedArray<Type extends TypedArrayType>(
  type: Type,
  options: TypedArrayOptions = {},
): z.ZodType<Type["prototype"], Type["prototype"]> {
  const index = ARRAY_TYPES.findIndex((name) => name === type?.name);
  const name = ARRAY_TYPES[index];
  if (!name) throw new ModyardError("bad-option", "typedArray takes a type such as Float32Array.");
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown)
    throw new ModyardError(
      "bad-option",
      `typedArray has no option "${unknown}", only ${OPTIONS.join(", ")}.`,
    );
  const schema = z.custom<Type["prototype"]>().check(({ value, issues }) => {
    const problem =
      arrayTypeOf(value) === index
        ? problemWith(value, options)
        : `must be ${name[0] === "I" ? "an" : "a"} ${name}.`;
    if (problem) issues.push({ code: "custom", message: problem, input: value });
  });
  arraySchemas.set(schema, name);
  return schema;
}

/** `.describe` and `.refine` make copies, which remember their original. */
export function lineageOf<Schema extends z.core.$ZodType>(schema: Schema): Schema[] {
  const parent = schema._zod.parent as Schema | undefined;
  return parent ? [schema, ...lineageOf(parent)] : [schema];
}

/** Such as "Float32Array", if `typedArray` made the schema. */
export function arrayNameIn(schema: z.core.$ZodType): (typeof ARRAY_TYPES)[number] | undefined {
  return lineageOf(schema)
    .map((one) => arraySchemas.get(one))
    .find(Boolean);
}

/** Columns are copied out of a mod in every frame, and V8 takes longer to make a buffer than to fill it. */
const spare: ArrayBuffer[] = [];
const borrowed = new WeakSet<ArrayBufferLike>();
const MAX_SPARE = 8;

export function borrowBuffer(bytes: number): ArrayBuffer {
  const at = spare.findIndex(({ byteLength }) => byteLength >= bytes);
  if (at >= 0) return spare.splice(at, 1)[0]!;
  const buffer = new ArrayBuffer(bytes + (bytes >> 3));
  borrowed.add(buffer);
  return buffer;
}

/** Copies a mod's array into the game's. `from` must not be used again. */
export function writeOver(into: TypedArray, from: TypedArray): void {
  into.set(from as never);
  if (borrowed.has(from.buffer) && spare.push(from.buffer as ArrayBuffer) > MAX_SPARE) spare.shift();
}
