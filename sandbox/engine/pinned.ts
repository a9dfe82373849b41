/**
 * Every fact about the pinned build of QuickJS, by its name in QuickJS's source and with how it is recognised in the
 * output of `wasm-dis`. An upgrade of the engine changes this file alone. additions.wat names them as `{{JSRuntime.mf}}`.
 */

/** Of emscripten-module.wasm in @jitl/quickjs-wasmfile-release-sync 0.32.0. */
export const SHA256 = "105c3bed22d457e43e3d1c3c1c6959fda62a8fe06f0fc8a985303c3a2be72232";

/** Offsets of fields. `QTS_NewRuntime` sets all but the last, which `fulfill_or_reject_promise` calls. */
export const JSRuntime = {
  /** The allocator's four functions, copied from `def_malloc_funcs`. */
  mf: 0,
  /** What the allocator's functions are passed. Its second field is `malloc_size`. */
  malloc_state: 16,
  malloc_size: 20,
  /** It starts as 262,144. */
  malloc_gc_threshold: 108,
  host_promise_rejection_tracker: 160,
} as const;

export const JSContext = {
  /** The 64 bits that `js_math_random` shifts by 12, 25 and 27. */
  random_state: 224,
  /** `js_poll_interrupts` resets it to 10,000. */
  interrupt_counter: 232,
} as const;

/** `js_parse_directives` saves it, before it compares a string with "use strict". */
export const JSParseState = { token_ptr: 12 } as const;

/** `js_array_buffer_finalizer` reads the first two, and clears the others in each view. */
export const JSObject = { class_id: 6, array_buffer: 32, ptr: 36, count: 40 } as const;

/** `js_array_buffer_constructor3`, which `QTS_NewArrayBuffer` calls, sets all of these. */
export const JSArrayBuffer = {
  byte_length: 0,
  detached: 8,
  data: 12,
  array_list: 16,
  free_func: 28,
} as const;

/** One entry of `array_list`, as `js_array_buffer_finalizer` walks it. */
export const JSTypedArray = { next: 4, obj: 8 } as const;

/** `js_alloc_string` sets these. The top bit of `len` says that each character has 16 bits. */
export const JSString = { ref_count: 0, len: 4, u: 16 } as const;

/** The high word of a JSValue, in quickjs.h. */
export const JS_TAG = { STRING: -7, STRING_ROPE: -6, OBJECT: -1, EXCEPTION: 6 } as const;

/** In the enumeration of classes, the typed arrays follow each other in the order of `TYPED_ARRAY_CLASSES`. */
export const JS_CLASS = { ERROR: 3, UINT8C_ARRAY: 21, DATAVIEW: 33 } as const;
export const TYPED_ARRAY_CLASSES =
  "Uint8Clamped Int8 Uint8 Int16 Uint16 Int32 Uint32 BigInt64 BigUint64 Float16 Float32 Float64";

/** Addresses in the engine's memory. */
export const ADDRESS = {
  /** Emscripten leaves the memory below its first data segment unused. */
  GLOBAL_BASE: 1024,
  /** The end of the heap: the one address that `sbrk` loads and stores. */
  sbrk_val: 86864,
  /** The third entry of `def_malloc_funcs`, the table that `QTS_NewRuntime` copies to `JSRuntime.mf`. */
  js_def_realloc: 25416,
  /** The end of the static data: the stock stack pointer, less the 5 MiB of the C stack that follows. */
  __data_end: 0x16060,
} as const;

/** The minified names of the imports, from the object that emscripten-module.mjs passes as `a`. */
export const IMPORTS = {
  a: "memory",
  e: "environ_get",
  f: "environ_sizes_get",
  g: "qts_host_normalize_module",
  h: "qts_host_load_module_source",
  i: "qts_host_interrupt_handler",
  k: "emscripten_resize_heap",
  m: "localtime",
  n: "tzset",
  p: "emscripten_date_now",
  s: "qts_host_call_function",
  t: "qts_host_free_host_ref",
} as const;

/** How emscripten-module.mjs gives the minified exports their names, and calls the constructors. */
export const EXPORT_NAME = /\._(\w+)=\s*\w+\.([\w$]+)/g;
export const CONSTRUCTORS_CALL = /=!0;\w+\.(\w+)\(\);/;

/** Functions that are found by their shape. Each pattern matches one function's text, with its white space folded. */
export const FUNCTIONS = {
  /** The only one that asks for the memory's size. */
  sbrk: /\(memory\.size\)/,
  js_poll_interrupts:
    /^\S+ \(param \$0 i32\) \(result i32\).{0,400}\(local\.get \$0\) \(i32\.const 10000\).*\(i32\.const -1\) \) \) \(local\.get \$\d\) \) \(else/,
  /** It holds `js_trigger_gc`, which calls the collector and then sets the threshold. */
  JS_NewObjectFromShape:
    /^.{0,700}\(then \(call \$\d+ \(local\.get \$\d+\) \(i32\.const 1\) \) \(i32\.store offset=108 /,
  /** The one that sets `gc_phase` to 1, and later to `JS_GC_PHASE_REMOVE_CYCLES`. */
  JS_RunGCInternal:
    /store8 offset=104 \(local\.get \$0\) \(i32\.const 1\).*store8 offset=104 \(local\.get \$0\) \(i32\.const 2\)/,
  /** It has the address of its own name, for an assertion. */
  free_zero_refcount: /\(i32\.const 5297\)/,
  /** It holds `compact_properties`, and has the address of that name. */
  delete_property: /\(i32\.const 8243\)/,
  /** It takes three halves of `prop_size`. */
  resize_properties: /\(i32\.div_s \(i32\.mul \(i32\.load offset=28 /,
  /** It takes three halves of `atom_size`, and calls `JS_ResizeAtomHash`. */
  __JS_NewAtom: /\(i32\.div_s \(i32\.mul \(i32\.load offset=44 /,
  /** It allocates a `JSMapRecord`, and holds `map_hash_resize`, which stops at 31 bits. */
  map_add_record: /\(i32\.const 40\) \).*\(i32\.ge_s \(local\.get \$\d\) \(i32\.const 30\)/,
  /** It compares its argument with `last_opcode_source_ptr`, and writes OP_line_num. */
  emit_source_pos: /^.{0,200}\(i32\.ne \(local\.get \$1\) \(i32\.load offset=284 .{0,200}\(i32\.const 196\)/,
  /** It has the address of "expecting catch or finally". */
  js_parse_statement_or_decl: /\(i32\.const 3795\)/,
  /** It asks whether the token is one of the 12 compound assignments. */
  js_parse_assign_expr2: /\(i32\.add \(local\.get \$3\) \(i32\.const 123\) \) \(i32\.const 11\)/,
  /** It only frees `current_exception`, and stores its argument there. */
  JS_Throw:
    /^\S+ \(param \$0 i32\) \(param \$1 i64\) \(call .{0,150}\(i64\.store offset=136 \(local\.get \$0\) \(local\.get \$1\)/,
  /** The interpreter: the only one with a `br_table` of more than 200 targets. */
  JS_CallInternal: /\(br_table( \$\w+){240}.*\(i32\.store offset=28 /,
} as const;

/** In `js_parse_assign_expr2`, what comes before the call of `put_lvalue`. The local $2 still has the operator's place. */
export const BEFORE_STORE =
  /\(local\.set \$2\s+\(i32\.const 0\)\s+\)(?=\s+\(call \$\d+\s+\(local\.get \$0\)\s+\(local\.get \$1\))/;

/** How the interpreter saves `pc` in `JSStackFrame.cur_pc`. It shows the locals that hold the frame and `pc`. */
export const SAVE_PC = /(\(i32\.store offset=28\s+\(local\.get \$\d+\))\s+\(local\.get (\$\d+)\)/;
