import path from "node:path";
import { type Draft, textOf } from "../draft.js";
import { scriptsOf } from "../needs.js";
import { isShipped } from "../shipped.js";
import { scriptFor } from "./bindings.js";
import { cached } from "./cache.js";

/** Turns each `name.as.ts` that a script names into `name.as.wasm` and `name.as.js`, which imports of it then find. */
export async function compileAssemblyScript(draft: Draft, sources: readonly string[]): Promise<void> {
  const scripts = scriptsOf(draft).filter((file) => !sources.includes(file));
  const text = scripts.map((file) => textOf(draft, file).toLowerCase()).join();
  const used = new Set<string>();
  const sourceOf = (file: string): string | undefined =>
    draft.files.has(file) && isShipped(file) ? textOf(draft, file) : undefined;
  for (const file of sources) {
    const stem = file.slice(0, -".ts".length);
    if (file === draft.manifest.main) {
      const message = "A mod cannot start from AssemblyScript. Import this file from main.ts or main.js.";
      draft.errors.push({ code: "bad-manifest", message, file });
    }
    if (!text.includes(path.posix.basename(stem).toLowerCase())) continue;
    const compiled = await cached(file, sourceOf, async () =>
      (await import("./compile.js")).compile(file, [...draft.files.keys()], sourceOf),
    );
    if (Array.isArray(compiled)) {
      draft.errors.push(...compiled);
      continue;
    }
    draft.files.set(`${stem}.wasm`, Buffer.from(compiled.wasm, "base64"));
    draft.files.set(
      `${stem}.js`,
      Buffer.from(scriptFor(compiled.bindings, path.posix.basename(`${stem}.wasm`))),
    );
    for (const read of compiled.read) used.add(read);
  }
  for (const file of sources) if (used.has(file)) draft.files.delete(file);
}
