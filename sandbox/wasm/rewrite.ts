/**
 * Makes a module that is metered, and whose memory lies in the engine's. The host fills that memory and calls the start
 * function, so the result has no data and no start. It reaches the module's functions through one added table.
 */
import { Writer } from "./binary.js";
import { rewriteBody } from "./body.js";
import { functionIndex, globalIndex, HELPERS, type Layout, PLACE_GLOBALS } from "./layout.js";
import { type Constant, HEADER, type Outline, type Size, type TableType } from "./outline.js";
import { KINDS, VALUE_TYPES } from "./protocol.js";

const CODES = Object.fromEntries(Object.entries(VALUE_TYPES).map(([code, letter]) => [letter, Number(code)]));
const codesOf = (types: string): number[] => [...types].map((type) => CODES[type]!);

/** The instruction that gives each type's zero. */
const ZEROS: Record<string, number[]> = {
  i: [0x41, 0],
  I: [0x42, 0],
  f: [0x41, 0, 0xb2],
  F: [0x41, 0, 0xb7],
  v: [0x41, 0, 0xfd, 0x11],
  a: [0xd0, 0x70],
  e: [0xd0, 0x6f],
};

const putSize = (out: Writer, { least, most }: Size): Writer =>
  most === undefined ? out.byte(0).number(least) : out.byte(1).number(least).number(most);
const putTable = (out: Writer, table: TableType): Writer => putSize(out.put(codesOf(table.type)), table);

/** `ref.func` is the only constant whose index shifts: `global.get` may name only an import. */
function putConstant(out: Writer, outline: Outline, { opcode, operand, bytes }: Constant): Writer {
  return opcode === 0xd2
    ? out.byte(opcode).number(functionIndex(outline, operand)).byte(0x0b)
    : out.put(bytes);
}

/** The module's own are in "own", by their place in its list. */
function putImports(out: Writer, outline: Outline): void {
  const { imports, functions, tables, globals, signatures, imported } = outline;
  const helpers = Object.keys(HELPERS);
  out.number(imports.length - imported.memory + helpers.length + PLACE_GLOBALS.length + 1);
  imports.forEach(({ kind, index }, place) => {
    if (kind === "memory") return;
    out.name("own").name(String(place)).byte(KINDS.indexOf(kind));
    if (kind === "function") out.number(functions[index]!);
    else if (kind === "table") putTable(out, tables[index]!);
    else out.put(codesOf(globals[index]!.type)).byte(+globals[index]!.mutable);
  });
  helpers.forEach((name, i) =>
    out
      .name("host")
      .name(name)
      .byte(0)
      .number(signatures.length + i),
  );
  for (const name of PLACE_GLOBALS) out.name("host").name(name).put([3, 0x7f, 1]);
  out.name("host").name("memory").put([2, 0, 0]);
}

/** `warm(type, index)` calls any function with zeros, which makes a platform that compiles lazily compile it. */
function warmer({ signatures, functions, imported, tables }: Outline): Uint8Array {
  const out = new Writer().byte(0);
  for (const type of new Set(functions.slice(imported.function))) {
    out.put([0x20, 0, 0x41]).signed(type).put([0x46, 0x04, 0x40]);
    for (const letter of signatures[type]!.split(":")[0]!) out.put(ZEROS[letter]!);
    out.put([0x20, 1, 0x11]).number(type).number(tables.length).put([0x00, 0x0b]);
  }
  return out.byte(0x0b).done();
}

/** The globals that the host must reach: those that are exported, can change, or may hold one of the script's values. */
export function reachableGlobals({ globals, exports }: Outline): number[] {
  const exported = new Set(exports.flatMap(({ kind, index }) => (kind === "global" ? index : [])));
  return globals.flatMap(({ type, mutable }, index) =>
    type === "e" || mutable || exported.has(index) ? index : [],
  );
}

export interface Rewritten {
  /** It exports "warm", tables as "t0" and so on, of which the last holds every function, and globals as "g0". */
  bytes: Uint8Array<ArrayBuffer>;
  states: number;
}

/** Yields after each function, so that it can be done in slices. Throws a Refusal. */
export function* rewrite(layout: Layout): Generator<undefined, Rewritten> {
  const { outline } = layout;
  const { signatures, functions, imported, tables, globals, elements } = outline;
  const own = functions.slice(imported.function);
  const code = new Writer().number(own.length + 1);
  let states = 0;
  for (let index = imported.function; index < functions.length; index++) {
    const [body, work] = rewriteBody(layout, index);
    code.part(body);
    states += work;
    yield;
  }
  code.part(warmer(outline));

  const module = new Writer().put(HEADER);
  const section = (id: number, write: (out: Writer) => unknown): void => {
    const out = new Writer();
    write(out);
    module.byte(id).part(out.done());
  };
  const allSignatures = [...signatures, ...Object.values(HELPERS), "ii:"];
  const everyFunction = { type: "a", least: functions.length, most: functions.length };
  const exported: [name: string, kind: number, index: number][] = [
    ["warm", 0, functionIndex(outline, functions.length)],
    ...[...tables, everyFunction].map((_, i): [string, number, number] => [`t${i}`, 1, i]),
    ...reachableGlobals(outline).map((i): [string, number, number] => [`g${i}`, 3, globalIndex(outline, i)]),
  ];
  section(1, (out) =>
    out.list(allSignatures, (signature) => {
      out.byte(0x60);
      for (const types of signature.split(":")) out.part(codesOf(types));
    }),
  );
  section(2, (out) => putImports(out, outline));
  section(3, (out) => out.list([...own, allSignatures.length - 1], (type) => out.number(type)));
  section(4, (out) =>
    out.list([...tables.slice(imported.table), everyFunction], (table) => putTable(out, table)),
  );
  section(6, (out) =>
    out.list(globals.slice(imported.global), ({ type, mutable, value }) =>
      putConstant(out.put(codesOf(type)).byte(+mutable), outline, value!),
    ),
  );
  section(7, (out) => out.list(exported, ([name, kind, index]) => out.name(name).byte(kind).number(index)));
  const head = new Writer().number(tables.length).put([0x41, 0, 0x0b, 0]).done();
  section(9, (out) =>
    out.list([...elements, { flags: 2, head, entries: functions.map((_, index) => index) }], (segment) =>
      out
        .number(segment.flags)
        .put(segment.head)
        .list(segment.entries, (entry) =>
          typeof entry === "number"
            ? out.number(functionIndex(outline, entry))
            : putConstant(out, outline, entry),
        ),
    ),
  );
  return { bytes: module.byte(10).part(code.done()).done(), states };
}
