/** `Memory`, `Table` and `Global`. Each stands for a thing that the host holds. */
import { Op, TYPE_NAMES } from "../../wasm/protocol.js";
import { ask, read, write } from "./crossing.js";

interface Size {
  initial?: number;
  maximum?: number;
  shared?: boolean;
}

interface State {
  id: number;
  type: string;
  buffer?: ArrayBuffer & { detached?: boolean };
}

const states = new WeakMap<object, State>();
const objects = new Map<number, object>();
const buffers = new WeakSet<object>();
const [isMemory, markAsMemory] = [buffers.has.bind(buffers), buffers.add.bind(buffers)];

function register<Made extends object>(made: Made, id: number, type: string): Made {
  states.set(made, { id, type });
  objects.set(id, made);
  return made;
}

/** The one object for a thing that a module exports. */
export const objectOf = (id: number, type: string, Class: { prototype: object }): object =>
  objects.get(id) ?? register(Object.create(Class.prototype) as object, id, type);

export function stateOf(object: object): State {
  const state = states.get(object);
  if (!state) throw new TypeError("That is not a WebAssembly object.");
  return state;
}

function whole(value: unknown): number {
  const number = Math.trunc(+(value as number));
  if (!(number >= 0 && number < 2 ** 32)) throw new TypeError(`${value} is not a size or an index.`);
  return number + 0;
}

function sizeOf({ initial, maximum }: Size, highest: number): [least: number, most: number | null] {
  const [least, most] = [whole(initial), maximum === undefined ? null : whole(maximum)];
  if (least > (most ?? highest) || most! > highest)
    throw new RangeError("The initial size or the maximum is too large.");
  return [least, most];
}

function typeNamed(name: unknown, among: string): string {
  const type = [...among].find((letter) => TYPE_NAMES[letter] === (name === "funcref" ? "anyfunc" : name));
  if (!type) throw new TypeError(`"${name}" is not a type that this takes.`);
  return type;
}

/** Writes the optional value among a call's arguments, or the type's own default. */
function writeOptional(type: string, value: unknown): void {
  write(type, [value !== undefined || type === "e" ? value : type === "a" ? null : type === "I" ? 0n : 0]);
}

export class Memory {
  constructor(size: Size) {
    if (size.shared) throw new TypeError("Mods cannot use shared memory (threads).");
    register(this, ask("newMemory", ...sizeOf(size, 65_536)), "");
  }

  get buffer(): ArrayBuffer {
    const state = stateOf(this);
    if (state.buffer?.detached === false) return state.buffer;
    const buffer = host<ArrayBuffer>(Op.Buffer, state.id);
    markAsMemory(buffer);
    return (state.buffer = buffer);
  }

  grow(pages: number): number {
    return ask("growMemory", stateOf(this).id, whole(pages));
  }
}

export class Table {
  constructor(size: Size & { element: string }, value?: unknown) {
    const type = typeNamed(size.element, "ae");
    const bounds = sizeOf(size, 2 ** 32);
    writeOptional(type, value);
    register(this, ask("newTable", type, ...bounds), type);
  }

  get length(): number {
    return ask("tableLength", stateOf(this).id);
  }

  get(index: number): unknown {
    ask("getEntry", stateOf(this).id, whole(index));
    return read(stateOf(this).type);
  }

  set(index: number, value?: unknown): void {
    const at = whole(index);
    writeOptional(stateOf(this).type, value);
    ask("setEntry", stateOf(this).id, at);
  }

  grow(count: number, value?: unknown): number {
    const by = whole(count);
    writeOptional(stateOf(this).type, value);
    return ask("growTable", stateOf(this).id, by);
  }
}

export class Global {
  constructor({ value: name, mutable }: { value: string; mutable?: boolean }, value?: unknown) {
    const type = typeNamed(name, "iIfFae");
    writeOptional(type, value);
    register(this, ask("newGlobal", type, !!mutable), type);
  }

  get value(): unknown {
    ask("getGlobal", stateOf(this).id);
    return read(stateOf(this).type);
  }

  set value(value: unknown) {
    write(stateOf(this).type, [value]);
    ask("setGlobal", stateOf(this).id);
  }

  valueOf(): unknown {
    return this.value;
  }
}

// A transferred buffer would go on pointing at the place that a memory has left. The standard forbids it too.
const { apply } = Reflect;
for (const name of ["transfer", "transferToFixedLength"]) {
  const transfer = (ArrayBuffer.prototype as unknown as Record<string, () => unknown>)[name]!;
  function guarded(this: object, ...args: unknown[]): unknown {
    if (isMemory(this)) throw new TypeError("The buffer of a WebAssembly.Memory cannot be transferred.");
    return apply(transfer, this, args);
  }
  link.define({ [name]: guarded }, ArrayBuffer.prototype);
}
