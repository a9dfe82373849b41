/** Reads all of a module but its code. Whatever is not known here is refused by name. */
import { Reader, Refusal, unsupported, within } from "./binary.js";
import { type Kind, KINDS, VALUE_TYPES } from "./protocol.js";

/** Fixed, since they bound the platform's time for compiling. */
const MOST = {
  types: 2_000,
  values: 128,
  functions: 30_000,
  imports: 1_000,
  exports: 10_000,
  others: 10_000,
  tables: 64,
};

export interface Size {
  least: number;
  most: number | undefined;
}

export interface TableType extends Size {
  type: string;
}

/** A constant expression: its opcode, its bytes, and its operand if that is a 32-bit number. */
export interface Constant {
  opcode: number;
  bytes: Uint8Array;
  operand: number;
}

interface ElementSegment {
  flags: number;
  /** All between the flags and the entries. */
  head: Uint8Array;
  entries: (number | Constant)[];
}

/** Types are letters, as in `VALUE_TYPES`, and a signature is "parameters:results". Lists begin with what is imported. */
export interface Outline {
  signatures: string[];
  imports: { module: string; name: string; kind: Kind; index: number }[];
  imported: Record<Kind, number>;
  /** The index of each function's signature. */
  functions: number[];
  tables: TableType[];
  memories: Size[];
  globals: { type: string; mutable: boolean; value?: Constant }[];
  exports: { name: string; kind: Kind; index: number }[];
  start?: number;
  elements: ElementSegment[];
  bodies: Reader[];
  /** A segment without an offset is passive. */
  data: { offset?: Constant; bytes: Uint8Array }[];
  customs: { name: string; bytes: Uint8Array }[];
}

export function valueType(reader: Reader): string {
  const code = reader.byte();
  if (code === 0x69 || code === 0x74) unsupported("exception handling");
  if (code >= 0x63 && code <= 0x73 && !VALUE_TYPES[code])
    unsupported("garbage collection or typed function references");
  return VALUE_TYPES[code] ?? reader.malformed("a type is unknown");
}

function size(reader: Reader): Size {
  const flags = reader.byte();
  if (flags > 7) reader.malformed("a size is of an unknown kind");
  if (flags & 4) unsupported("64-bit addresses (memory64)");
  if (flags & 2) unsupported("shared memory (threads)");
  return { least: reader.number(), most: flags ? reader.number() : undefined };
}

function constant(reader: Reader, { imported }: Outline): Constant {
  const start = reader.at;
  const opcode = reader.byte();
  let operand = 0;
  if (opcode === 0x41) operand = reader.signed();
  else if (opcode === 0x23 || opcode === 0xd2) operand = reader.number();
  else if (opcode === 0x42) reader.skipNumber();
  else if (opcode === 0x43 || opcode === 0x44) reader.skip(opcode === 0x43 ? 4 : 8);
  else if (opcode === 0xd0) valueType(reader);
  else if (opcode === 0xfd && reader.number() === 12) reader.skip(16);
  else if (opcode === 0xfb) unsupported("garbage collection");
  else reader.malformed("an expression is not constant");
  if (reader.byte() !== 0x0b || (opcode === 0x23 && operand >= imported.global))
    unsupported("extended constant expressions");
  return { opcode, operand, bytes: reader.bytes.subarray(start, reader.at) };
}

function signature(reader: Reader): string {
  const form = reader.byte();
  if (form >= 0x4e && form <= 0x5f) unsupported("garbage collection");
  if (form !== 0x60) reader.malformed("a type is unknown");
  const types = (): string =>
    reader.list(() => valueType(reader), MOST.values, "parameters or results in one function").join("");
  return `${types()}:${types()}`;
}

/** Each reads one declaration, adds it to its list, and gives the list's length. */
const DECLARATIONS: Record<Kind, (reader: Reader, outline: Outline) => number> = {
  function(reader, { functions, signatures }) {
    const type = reader.number();
    return type < signatures.length ? functions.push(type) : reader.malformed("a function's type is unknown");
  },
  table(reader, { tables }) {
    if (reader.rest()[0] === 0x40) unsupported("typed function references");
    within(tables.length + 1, MOST.tables, "tables or more");
    return tables.push({ type: valueType(reader), ...size(reader) });
  },
  memory: (reader, { memories }) => (memories.push(size(reader)) > 1 ? unsupported("multiple memories") : 1),
  global: (reader, { globals }) => globals.push({ type: valueType(reader), mutable: reader.byte() === 1 }),
};

function kindOf(reader: Reader): Kind {
  const code = reader.byte();
  return (
    KINDS[code] ?? (code === 4 ? unsupported("exception handling") : reader.malformed("a kind is unknown"))
  );
}

function elementSegment(reader: Reader, outline: Outline): ElementSegment {
  const flags = reader.number();
  if (flags > 7) reader.malformed("a segment is of an unknown kind");
  const start = reader.at;
  if ((flags & 3) === 2) reader.number();
  if (!(flags & 1)) constant(reader, outline);
  if (flags & 3) void (flags & 4 ? valueType(reader) : reader.byte());
  const head = reader.bytes.subarray(start, reader.at);
  const entry = (): number | Constant => (flags & 4 ? constant(reader, outline) : reader.number());
  return { flags, head, entries: reader.list(entry, MOST.functions, "entries in one element segment") };
}

function dataSegment(reader: Reader, outline: Outline): Outline["data"][number] {
  const flags = reader.number();
  if (flags > 2 || (flags === 2 && reader.number() !== 0)) reader.malformed("a segment names no memory");
  return { offset: flags === 1 ? undefined : constant(reader, outline), bytes: reader.part().rest() };
}

/** By section id. */
const SECTIONS: ((reader: Reader, outline: Outline) => unknown)[] = [
  (reader, { customs }) =>
    within(
      customs.push({ name: reader.name(), bytes: reader.rest() }),
      MOST.imports,
      "custom sections or more",
    ),
  (reader, outline) => (outline.signatures = reader.list(() => signature(reader), MOST.types, "types")),
  (reader, outline) =>
    (outline.imports = reader.list(
      () => {
        const [module, name, kind] = [reader.name(), reader.name(), kindOf(reader)];
        return {
          module,
          name,
          kind,
          index: (outline.imported[kind] = DECLARATIONS[kind](reader, outline)) - 1,
        };
      },
      MOST.imports,
      "imports",
    )),
  (reader, outline) => reader.list(() => DECLARATIONS.function(reader, outline), MOST.functions, "functions"),
  (reader, outline) => reader.list(() => DECLARATIONS.table(reader, outline)),
  (reader, outline) => reader.list(() => DECLARATIONS.memory(reader, outline)),
  (reader, outline) =>
    reader.list(
      () => (outline.globals[DECLARATIONS.global(reader, outline) - 1]!.value = constant(reader, outline)),
      MOST.others,
      "globals",
    ),
  (reader, outline) =>
    (outline.exports = reader.list(
      () => ({ name: reader.name(), kind: kindOf(reader), index: reader.number() }),
      MOST.exports,
      "exports",
    )),
  (reader, outline) => (outline.start = reader.number()),
  (reader, outline) => {
    let entries = 0;
    const segment = (): ElementSegment => {
      const read = elementSegment(reader, outline);
      within((entries += read.entries.length), 2 * MOST.functions, "entries or more in element segments");
      return read;
    };
    outline.elements = reader.list(segment, MOST.others, "element segments");
  },
  (reader, outline) => (outline.bodies = reader.list(() => reader.part(), MOST.functions, "functions")),
  (reader, outline) =>
    (outline.data = reader.list(() => dataSegment(reader, outline), MOST.others, "data segments")),
  () => undefined,
  () => unsupported("exception handling"),
];

export const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Throws a Refusal. It does not validate: that is the platform's job. */
export function outlineOf(bytes: Uint8Array): Outline {
  if (HEADER.some((byte, i) => bytes[i] !== byte)) {
    if (bytes[3] === HEADER[3] && bytes[6] === 1) unsupported("the component model");
    throw new Refusal("The module is not valid WebAssembly: it does not start as a .wasm file does.");
  }
  const outline: Outline = {
    signatures: [],
    imports: [],
    imported: { function: 0, table: 0, memory: 0, global: 0 },
    functions: [],
    tables: [],
    memories: [],
    globals: [],
    exports: [],
    elements: [],
    bodies: [],
    data: [],
    customs: [],
  };
  const seen = new Set<number>();
  for (const reader = new Reader(bytes, HEADER.length); reader.at < reader.end;) {
    const id = reader.byte();
    const read = SECTIONS[id] ?? reader.malformed("a section is unknown");
    if (id > 0 && seen.has(id)) reader.malformed("a section is repeated");
    seen.add(id);
    read(reader.part(), outline);
  }
  if (outline.bodies.length !== outline.functions.length - outline.imported.function)
    throw new Refusal("The module is not valid WebAssembly: it has not one body for each function.");
  return outline;
}

/** What the name section, or else an export, calls a function. */
export function functionName({ customs, exports }: Outline, index: number): string {
  const reader = new Reader(customs.find(({ name }) => name === "name")?.bytes ?? new Uint8Array());
  try {
    while (reader.byte() !== 1) reader.part();
    const names = reader.part();
    for (names.number(); names.number() !== index;) names.part();
    return names.name();
  } catch {
    return exports.find((one) => one.kind === "function" && one.index === index)?.name ?? `function ${index}`;
  }
}
