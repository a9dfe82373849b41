/** Only where a schema says `typedArray` do typed arrays cross as bytes. Elsewhere they cross as lists of numbers. */
import type * as z from "zod";
import { decodeTrusted, encoder } from "./codec.js";
import { anyValueOrBytes } from "./schemas.js";
import { arrayNameIn, arrayTypeOf, lineageOf, NumberList, type TypedArray } from "./typed-arrays.js";

type Schema = z.core.$ZodType;
type Definition = Partial<Record<"innerType" | "in" | "out" | "left" | "right", Schema>> &
  Partial<Record<"element" | "valueType" | "catchall" | "rest", Schema | null>> & {
    options?: Schema[];
    items?: Schema[];
    shape?: Record<string, Schema>;
  };

/** Marks an array that the codec is to send as bytes. */
export class Bytes {
  constructor(readonly array: TypedArray) {}
}

const definitionOf = (schema: Schema): Definition => schema._zod.def as Definition;
const isOpen = (schema: Schema): boolean => lineageOf(schema).includes(anyValueOrBytes);
const allowsArray = (schema: Schema): boolean => isOpen(schema) || arrayNameIn(schema) !== undefined;

/** The schemas that describe the same value as this one. */
function alongside(schema: Schema): Schema[] {
  const { innerType, in: piped, out, left, right, options = [] } = definitionOf(schema);
  const lazy = schema._zod.def.type === "lazy" ? (schema as z.core.$ZodLazy)._zod.innerType : undefined;
  return [innerType, piped, out, left, right, lazy, ...options].filter((one) => one !== undefined);
}

function fieldOf(schema: Schema, key: string): Schema | undefined {
  if (isOpen(schema)) return schema;
  const { shape = {}, items, element, valueType, catchall, rest } = definitionOf(schema);
  return Object.hasOwn(shape, key)
    ? shape[key]
    : (items?.[+key] ?? element ?? valueType ?? catchall ?? rest ?? undefined);
}

const carrying = new WeakMap<Schema, boolean>();

/** Whether a schema declares a typed array at any depth. */
export function carriesBytes(schema: Schema | undefined): boolean {
  if (!schema) return false;
  let carries = carrying.get(schema);
  if (carries !== undefined) return carries;
  const reached = new Set([schema]);
  for (const one of reached) {
    // A lazy schema that makes a new one at each level has no end.
    if ((carries = allowsArray(one)) || reached.size > 10_000) break;
    const { shape = {}, items = [], element, valueType, catchall, rest } = definitionOf(one);
    for (const part of [
      ...alongside(one),
      ...Object.values(shape),
      ...items,
      element,
      valueType,
      catchall,
      rest,
    ])
      if (part) reached.add(part);
  }
  carrying.set(schema, carries!);
  return carries!;
}

function widen(schemas: (Schema | undefined)[]): Schema[] {
  const all = new Set(schemas.filter(carriesBytes) as Schema[]);
  for (const one of all) for (const other of alongside(one)) if (carriesBytes(other)) all.add(other);
  return [...all];
}

function mapArrays(
  value: unknown,
  schemas: (Schema | undefined)[],
  change: (array: TypedArray, declared: boolean) => unknown,
  everywhere: boolean,
): unknown {
  if (typeof value !== "object" || value === null) return value;
  const here = widen(schemas);
  if (arrayTypeOf(value) >= 0) return change(value as TypedArray, here.some(allowsArray));
  if (here.length === 0 && !everywhere) return value;
  const inner = (item: unknown, key: string | number): unknown =>
    typeof item === "object"
      ? mapArrays(
          item,
          here.map((one) => fieldOf(one, `${key}`)),
          change,
          everywhere,
        )
      : item;
  if (Array.isArray(value)) return value.map(inner);
  const entries = Object.entries(value).map(([key, item]) => [key, inner(item, key)] as const);
  return entries.every(([key, item]) => item === (value as Record<string, unknown>)[key])
    ? value
    : Object.fromEntries(entries);
}

/** A value of the game's, ready for the codec. */
export function markArrays(schema: Schema | undefined, value: unknown): unknown {
  if (!carriesBytes(schema)) return value;
  return mapArrays(value, [schema], (array, declared) => (declared ? new Bytes(array) : array), false);
}

/** A value of a mod's, which sent all its typed arrays as bytes, with `toList` applied to those that are not declared. */
export function listArrays(
  schema: Schema | undefined,
  value: unknown,
  toList: (array: TypedArray) => unknown,
): unknown {
  return mapArrays(
    value,
    [schema],
    (array, declared) => (declared && !(array instanceof NumberList) ? array : toList(array)),
    true,
  );
}

/** A copy of such a value that the game's later changes do not reach. Throws a TypeError. */
export function copyMarked(marked: unknown): unknown {
  const arrays: Bytes[] = [];
  const attach = (value: object): string | undefined =>
    value instanceof Bytes
      ? `${arrays.push(new Bytes(Int8Array.prototype.slice.call(value.array)))}`
      : undefined;
  return decodeTrusted(encoder(undefined, attach)(marked), { b: (number) => arrays[+number - 1] });
}
