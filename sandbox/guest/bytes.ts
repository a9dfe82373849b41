/** The guest's end of the carrier: typed arrays cross as their bytes, beside the text that names them. */
import { ARRAY_LETTERS, ARRAY_TYPES, Carry, LEAST_LIST_LENGTH } from "../mailbox.js";

const bootstrap = globalThis as { carry?: <Result>(op: Carry, value: unknown) => Result };
export const carry = bootstrap.carry!;
delete bootstrap.carry;

type ArrayType = new (length: number) => ArrayBufferView;
export const arrayTypes = ARRAY_TYPES.map((name) => globalThis[name] as ArrayType);
const Bytes = Uint8Array;
const { apply } = Reflect;
const { indexOf, slice } = String.prototype;
const { every, includes, slice: toList } = Array.prototype;
const { isArray } = Array;
const { isFinite } = Number;
const Numbers = Float64Array;
const setNumbers = Numbers.prototype.set;

/** Fills an array with the next bytes that the host has offered. */
export function take<Filled extends ArrayBufferView>(array: Filled): Filled {
  carry(Carry.Take, array);
  return array;
}

/** `text` is the letter of a type, and a length. After a "*", the array is to become a list. */
export function takeNamed(text: string): unknown {
  if (text[0] === "*") return apply(toList, takeNamed(apply(slice, text, [1])), []);
  return take(new arrayTypes[apply(indexOf, ARRAY_LETTERS, [text[0]])]!(+apply(slice, text, [1])));
}

/** Hands the host a copy of a typed array, and gives its number as text. Any other value has none. */
export const give = (value: object): string | undefined => carry(Carry.Give, value);

/** The same for a long list of numbers, which is slow to write as text. A "*" asks the host to make it a list again. */
export function giveList(value: object): string | undefined {
  if (!isArray(value) || value.length < LEAST_LIST_LENGTH) return undefined;
  if (!apply(every, value, [isFinite]) || apply(includes, value, [undefined])) return undefined;
  const numbers = new Numbers(value.length);
  apply(setNumbers, numbers, [value]);
  return `*${give(numbers)}`;
}

/** What the module for `import ... with { type }` exports. */
export function readFile(path: string, asText: boolean): unknown {
  return asText ? carry(Carry.Text, path) : take(new Bytes(+carry<string>(Carry.File, path)));
}
