/** The metering pass. It runs at build time, and is no part of the package. */
import binaryen from "binaryen";

/** The build of @jitl/quickjs-wasmfile-release-sync 0.32.0 that additions.wat and imports.ts describe. */
export const ENGINE_SHA256 = "105c3bed22d457e43e3d1c3c1c6959fda62a8fe06f0fc8a985303c3a2be72232";

/**
 * Runs at every loop header, the interpreter's dispatch among them. QuickJS asks its interrupt handler only when a
 * counter (offset 232 of the context) runs down from 10,000, which an ordinary slow loop would often not do before
 * the trap. Zeroing the counter makes it ask at the next jump or call. A call here would spill the loop's registers.
 */
const PAY_ONE_UNIT = `
  (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
  (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then
    (if (i32.lt_s (global.get $fuel) (global.get $trapBelow)) (then (unreachable)))
    (i32.store offset=232 (global.get $context) (i32.const 0))))`;

/** Rewrites the engine so that all its work takes fuel. `additions` is the text of additions.wat. */
export function meterEngine(stock: Uint8Array, additions: string): Uint8Array {
  const [imports, definitions] = additions.split(";; END OF IMPORTS");
  const text = binaryen
    .readBinary(stock)
    .emitText()
    .replace(/\(loop(?: \$\S+)?(?: \(result [^)]*\))?/g, (header) => header + PAY_ONE_UNIT)
    .replace(/\(memory\.copy/g, () => "(call $meteredCopy")
    .replace(/\(memory\.fill/g, () => "(call $meteredFill")
    .replace(/\(i32\.store(?=\s+\(i32\.const 86864\))/, () => "(call $meteredBreak")
    .replace(/\(memory \$mimport\$0 256 /, () => "(memory $mimport$0 96 ")
    .replace(/\(table \$0 471 /, () => "(table $0 476 ")
    .replace(/\(import /, (first) => `${imports}\n${first}`)
    .replace(/\)\s*$/, () => `${definitions})`);
  const module = binaryen.parseText(text);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt);
  if (!module.validate()) throw new Error("The metered engine is not valid WebAssembly.");
  return module.emitBinary();
}
