/** The metering pass. It runs at build time, and is no part of the package. */
import binaryen from "binaryen";

/** The build of @jitl/quickjs-wasmfile-release-sync 0.32.0 that additions.wat and imports.ts describe. */
export const ENGINE_SHA256 = "105c3bed22d457e43e3d1c3c1c6959fda62a8fe06f0fc8a985303c3a2be72232";

/** Runs at every loop header, the interpreter's dispatch among them. A call here would spill the loop's registers. */
const PAY_ONE_UNIT = `
  (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
  (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then (unreachable)))`;

/**
 * Starts js_poll_interrupts ($108), which runs at every jump and call but asks the interrupt handler only when a
 * counter has run down from 10,000. An ordinary slow loop would often reach the trap first.
 */
const POLL_WHEN_SPENT = `
  (if (i32.lt_s (global.get $fuel) (global.get $margin)) (then (i32.store offset=232 (local.get $0) (i32.const 0))))`;

/** The C stack shrinks from 5 MiB, of which scripts may use 192 KiB, to 1. additions.wat moves the heap down to it. */
const STACK_POINTER = "(global $global$0 (mut i32) (i32.const 0x116060))";

/** Rewrites the engine so that all its work takes fuel. `additions` is the text of additions.wat. */
export function meterEngine(stock: Uint8Array, additions: string): Uint8Array {
  const [imports, definitions] = additions.split(";; END OF IMPORTS");
  const text = binaryen
    .readBinary(stock)
    .emitText()
    .replace(/\(loop(?: \$\S+)?(?: \(result [^)]*\))?/g, (header) => header + PAY_ONE_UNIT)
    .replace(/\(func \$108 .*(\s+\(local .*)*/, (header) => header + POLL_WHEN_SPENT)
    .replace(/\(memory\.copy/g, () => "(call $meteredCopy")
    .replace(/\(memory\.fill/g, () => "(call $meteredFill")
    .replace(/\(i32\.store(?=\s+\(i32\.const 86864\))/, () => "(call $meteredBreak")
    .replace(/\(memory \$mimport\$0 256 /, () => "(memory $mimport$0 32 ")
    .replace(/\(global \$global\$0 .*/, () => STACK_POINTER)
    .replace(/\(table \$0 471 /, () => "(table $0 476 ")
    .replace(/\(import /, (first) => `${imports}\n${first}`)
    .replace(/\)\s*$/, () => `${definitions})`);
  const module = binaryen.parseText(text);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt);
  // The stock build is optimised for size. Inlining its smallest functions wins back what metering costs.
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(24);
  binaryen.setOneCallerInlineMaxSize(60);
  module.runPasses(["inlining-optimizing"]);
  if (!module.validate()) throw new Error("The metered engine is not valid WebAssembly.");
  return module.emitBinary();
}
