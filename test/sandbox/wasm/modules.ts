import binaryen from "binaryen";

/** A module from its text. `source` is what stands inside `(module ...)`. */
export function wat(source: string) {
  const module = binaryen.parseText(`(module ${source})`);
  module.setFeatures(
    binaryen.Features.All & ~(binaryen.Features.GC | (binaryen.Features.CompactImports ?? 0)),
  );
  binaryen.setDebugInfo(true);
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}
