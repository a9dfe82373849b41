/** How values and functions pass between a mod's script and its modules. */
import { Slot } from "../../mailbox.js";
import { type Description, Op, type Requests } from "../../wasm/protocol.js";

type Callable = (...values: unknown[]) => unknown;

const { parse, stringify } = JSON;
const { apply } = Reflect;
const { defineProperty } = Object;
const { asIntN } = BigInt;

/** `bytes` goes beside the request. */
export function askWith<Name extends keyof Requests>(
  bytes: Uint8Array | undefined,
  name: Name,
  ...args: Parameters<Requests[Name]>
): ReturnType<Requests[Name]> {
  return parse(host<string>(Op.Request, stringify([name, ...args]), bytes));
}

export const ask = <Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
): ReturnType<Requests[Name]> => askWith(undefined, name, ...args);

/** The script's functions that modules import, with the types that they take and give. */
const imports: [call: Callable, parameters: string, results: string][] = [];

const buffer = host<ArrayBuffer>(Op.Connect, () => {
  const [call, parameters, results] = imports[link.mailbox[Slot.Target]! - 1]!;
  const returned = apply(call, undefined, readAll(parameters));
  if (results.length < 2) return results && write(results, [returned]);
  const values = [...(returned as Iterable<unknown>)];
  if (values.length !== results.length)
    throw new TypeError(`The import must return ${results.length} values.`);
  write(results, values);
});
const numbers = new Float64Array(buffer);
const integers = new BigInt64Array(buffer);

const functions = new Map<number, Callable>();
const functionIds = new WeakMap<object, number>();

/** The script's values that modules have been given, by id. Those that none has kept are dropped now and then. */
let values = new Map<number, unknown>();
let lastValue = 0;
let sweepAt = 1024;

function sweep(): void {
  const held = ask("held");
  if (held) values = new Map(held.map((id) => [id, values.get(id)]));
  sweepAt = values.size + (held ? Math.max(1024, values.size) : 256);
}

export function read(type: string, place = 0): unknown {
  if (type === "I") return integers[place];
  const number = numbers[place]!;
  if (type === "e") return number ? values.get(number) : null;
  if (type === "a") return number ? (functions.get(number) ?? functionOf(ask("describe", number))) : null;
  return number;
}

function readAll(types: string): unknown[] {
  const all = [];
  for (let i = 0; i < types.length; i++) all[i] = read(types[i]!, i);
  return all;
}

/** Converting can run the script's own code, which may use the buffer too, so all is converted before any is written. */
export function write(types: string, given: unknown[]): void {
  const { length } = types;
  for (let i = 0; i < length; i++) {
    const [type, value] = [types[i], given[i]];
    if (type === "I") given[i] = asIntN(64, value as bigint);
    else if (type === "a") given[i] = value === null ? 0 : functionIds.get(value as object);
    else if (type !== "e") given[i] = +(value as number);
    if (type === "a" && given[i] === undefined)
      throw new TypeError("A funcref is null or a module's function.");
  }
  if (values.size >= sweepAt) sweep();
  for (let i = 0; i < length; i++) {
    if (types[i] === "I") integers[i] = given[i] as bigint;
    else if (types[i] !== "e") numbers[i] = given[i] as number;
    else if (given[i] === null) numbers[i] = 0;
    else values.set((numbers[i] = ++lastValue), given[i]);
  }
}

/** The script's face of a module's function. */
export function functionOf([id, signature, index]: Description): Callable {
  const known = functions.get(id);
  if (known) return known;
  const count = signature.indexOf(":");
  const parameters = signature.slice(0, count);
  const results = signature.slice(count + 1);
  const plain = !/[Iea]/.test(parameters);
  const givesNumber = results === "i" || results === "f" || results === "F";
  const call = (...given: unknown[]): unknown => {
    let i = 0;
    if (plain) while (i < count && typeof given[i] === "number") numbers[i] = given[i++] as number;
    if (i < count) write(parameters, given);
    host(Op.Call, id);
    if (givesNumber) return numbers[0];
    return results.length > 1 ? readAll(results) : results ? read(results) : undefined;
  };
  defineProperty(call, "length", { value: count });
  defineProperty(call, "name", { value: `${index}` });
  functions.set(id, call);
  functionIds.set(call, id);
  return call;
}

/** The link for a function that a module imports. */
export function linkFunction(call: Callable, signature: string): number {
  const [parameters, results] = signature.split(":");
  return functionIds.get(call) ?? -imports.push([call, parameters!, results!]);
}
