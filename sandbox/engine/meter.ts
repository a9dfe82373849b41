/** The metering pass. It runs at build time, and is no part of the package. */
import binaryen from "binaryen";
import { GAUGE, PRICE } from "../wasm/prices.js";
import * as pinned from "./pinned.js";

/** Runs at every loop header, the interpreter's dispatch among them. A call here would spill the loop's registers. */
const PAY_ONE_UNIT = `
  (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
  (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then (unreachable)))`;

/**
 * Starts js_poll_interrupts, which runs at every jump and call but asks the interrupt handler only when a
 * counter has run down from 10,000. An ordinary slow loop would often reach the trap first.
 */
const POLL_WHEN_SPENT = `
  (if (i32.lt_s (global.get $fuel) (global.get $margin))
    (then (i32.store offset=${pinned.JSContext.interrupt_counter} (local.get $0) (i32.const 0))))`;

/** The C stack shrinks from 5 MiB, of which scripts may use 192 KiB, to 1. additions.wat moves the heap down to it. */
const STACK_POINTER = "(global $global$0 (mut i32) (i32.const 0x116060))";
const HEADER = /.*(\s+\(local .*)*/;
const ADDED_TO_TABLE = 5;

type Known = keyof typeof pinned.FUNCTIONS;

/** Each is quick but for now and then, when it grows or frees something large. None runs a script's code. */
const UPKEEP: Known[] = [
  "sbrk",
  "free_zero_refcount",
  "delete_property",
  "resize_properties",
  "__JS_NewAtom",
  "map_add_record",
];

/** Puts a function between the two halves of upkeep, which additions.wat explains. */
function asUpkeep(body: string): string {
  const [, name, signature] = /^(\S+)((?: \((?:param|result) [^)]*\))*)/.exec(body)!;
  const args = [...signature!.matchAll(/param (\S+)/g)].map(([, param]) => `(local.get ${param})`);
  return `${name}${signature} (local $before i32) (local $lent i32)
    (local.set $before (global.get $fuel))
    (local.set $lent (call $beginUpkeep))
    (call ${name}itself ${args.join(" ")})
    (call $endUpkeep (local.get $before) (local.get $lent)))
    (func ${name}itself${body.slice(name!.length)}`;
}

function edit(text: string, pattern: RegExp | string, replace: (...match: string[]) => string): string {
  const edited = text.replace(pattern, replace);
  if (edited === text) throw new Error(`The engine has no ${pattern}. See pinned.ts.`);
  return edited;
}

/** The name in the text of each function that pinned.ts describes. */
function findFunctions(bodies: string[]): Record<Known, string> {
  const folded = bodies.map((body) => body.replace(/\s+/g, " "));
  const entries = Object.entries(pinned.FUNCTIONS).map(([name, shape]) => {
    const found = folded.filter((body) => shape.test(body));
    if (found.length !== 1)
      throw new Error(`${found.length} functions have the shape of ${name}. See pinned.ts.`);
    return [name, found[0]!.split(" ", 1)[0]];
  });
  return Object.fromEntries(entries) as Record<Known, string>;
}

function changesTo(names: Record<Known, string>): Partial<Record<Known, (body: string) => string>> {
  const { ADDRESS, JSRuntime } = pinned;
  const poll = names.js_poll_interrupts.slice(1);
  const afterJump = new RegExp(
    String.raw`\(br_if \S+\s+\(i32\.eqz\s+\(call .${poll}\s+\(local\.get \S+(\s+\)){3}`,
    "g",
  );
  const throwing = new RegExp(
    String.raw`\(call .${names.JS_Throw.slice(1)}\s+\(local\.get \S+\s+\(i64\.load\s+\(local\.tee (\S+)`,
  );
  return {
    js_poll_interrupts: (body) => edit(body, HEADER, (header) => header + POLL_WHEN_SPENT),
    // With a size of 0, the host is asked about every change of the heap.
    sbrk: (body) =>
      edit(
        edit(body, "(memory.size)", () => "(i32.const 0)"),
        new RegExp(String.raw`\(i32\.store(?=\s+\(i32\.const ${ADDRESS.sbrk_val}\))`),
        () => "(call $meteredBreak",
      ),
    JS_NewObjectFromShape: (body) =>
      edit(
        edit(body, `(call ${names.JS_RunGCInternal}\n`, () => "(call $collect\n"),
        `(i32.store offset=${JSRuntime.malloc_gc_threshold}`,
        () => "(call $keepThreshold",
      ),
    // An error's line is that of the byte before the saved `pc`, and a jump saves none.
    JS_CallInternal(body) {
      const [, store, pc] = pinned.SAVE_PC.exec(body)!;
      const next = `(i32.add (local.get ${pc}) (i32.const 1))`;
      const placed = edit(body, afterJump, (check) => `${store} ${next}) ${check} (local.set ${pc} ${next})`);
      return edit(placed, throwing, (call, top) => {
        return `${store} (local.get ${pc})) (call $throwing (i32.sub (local.get ${top}) (i32.const 8))) ${call}`;
      });
    },
    // A store that fails would have the place of the last thing on its right, which may be many lines down.
    js_parse_assign_expr2: (body) =>
      edit(
        body,
        pinned.BEFORE_STORE,
        (next) => `(call ${names.emit_source_pos} (local.get $0) (local.get $2)) ${next}`,
      ),
    // The parser notes the place of only some statements, so a fault in another would name the one before.
    js_parse_statement_or_decl: (body) =>
      edit(body, HEADER, (header) => {
        const token = `(i32.load offset=${pinned.JSParseState.token_ptr} (local.get $0))`;
        return `${header} (call ${names.emit_source_pos} (local.get $0) ${token})`;
      }),
  };
}

/** Gives imports and exports their names in C, so that the host needs none of Emscripten's script. */
function unminify(text: string, glue: string): string {
  const exported = new Map([...glue.matchAll(pinned.EXPORT_NAME)].map(([, name, short]) => [short, name]));
  exported.set(pinned.CONSTRUCTORS_CALL.exec(glue)![1], "__wasm_call_ctors");
  const imported: Record<string, string> = pinned.IMPORTS;
  return text
    .replace(/\(export "(.*?)"/g, (_, short: string) => `(export "${exported.get(short) ?? short}"`)
    .replace(/\(import "a" "(.*?)"/g, (_, short: string) => `(import "env" "${imported[short] ?? "abort"}"`);
}

/** What only the exports that the host never calls can reach, such as the reader of bytecode, is left out. */
function dropUnused(module: binaryen.Module, declarations: string): void {
  const names = Array.from(
    { length: module.getNumExports() },
    (_, i) => binaryen.getExportInfo(module.getExportByIndex(i)).name,
  );
  for (const name of names)
    if (!new RegExp(`^  ${name}[(:]`, "m").test(declarations)) module.removeExport(name);
  module.runPasses(["remove-unused-module-elements"]);
}

/**
 * Rewrites the engine so that all its work takes fuel. `glue` is Emscripten's script, `additions` is additions.wat,
 * and `declarations` is exports.ts.
 */
export function meterEngine(
  stock: Uint8Array,
  glue: string,
  additions: string,
  declarations: string,
): Uint8Array {
  const [head, ...bodies] = unminify(binaryen.readBinary(stock).emitText(), glue).split("\n (func ");
  const names = findFunctions(bodies);
  const upkeep = UPKEEP.map((known) => [known, asUpkeep] as const);
  for (const [known, change] of [...Object.entries(changesTo(names)), ...upkeep]) {
    const index = bodies.findIndex((body) => body.startsWith(`${names[known as Known]} `));
    bodies[index] = change(bodies[index]!);
  }
  const tableSize = Number(/\(table \$0 (\d+)/.exec(head!)![1]);
  const facts: Record<string, unknown> = {
    ...pinned,
    GAUGE,
    PRICE,
    FUNCTIONS: names,
    EXPORTS: Object.fromEntries(
      [...head!.matchAll(/\(export "(\w+)" \(func (\S+?)\)/g)].map((m) => m.slice(1)),
    ),
    TABLE: Array.from({ length: ADDED_TO_TABLE }, (_, i) => tableSize + i),
  };
  const [imports, definitions] = additions
    .replace(/\{\{(\w+)\.(\w+)\}\}/g, (_, group: string, name: string) =>
      String((facts[group] as Record<string, unknown>)[name]),
    )
    .split(";; END OF IMPORTS");
  const changes: [RegExp, (match: string) => string][] = [
    [/\(loop(?: \$\S+)?(?: \(result [^)]*\))?/g, (header) => header + PAY_ONE_UNIT],
    [/\(memory\.copy/g, () => "(call $meteredCopy"],
    [/\(memory\.fill/g, () => "(call $meteredFill"],
    [/\(memory \$mimport\$0 \d+ /, () => "(memory $mimport$0 32 "],
    [/\(global \$global\$0 .*/, () => STACK_POINTER],
    [/\(table \$0 \d+ /, () => `(table $0 ${tableSize + ADDED_TO_TABLE} `],
    [/\(import /, (first) => `${imports}\n${first}`],
    [/\)\s*$/, () => `${definitions})`],
  ];
  const text = changes.reduce((all, change) => edit(all, ...change), [head, ...bodies].join("\n (func "));
  const module = binaryen.parseText(text);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt);
  // The stock build is optimised for size. Inlining its smallest functions wins back what metering costs.
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(24);
  binaryen.setOneCallerInlineMaxSize(60);
  module.runPasses(["inlining-optimizing"]);
  dropUnused(module, declarations);
  if (!module.validate()) throw new Error("The metered engine is not valid WebAssembly.");
  return module.emitBinary();
}
