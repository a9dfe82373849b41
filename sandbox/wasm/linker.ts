import { FaultError } from "../fault.js";
import { Refusal } from "./binary.js";
import { outlineOf } from "./outline.js";
import { LINKER_KEY } from "./protocol.js";

const quote = JSON.stringify;

/** The script that stands for a `.wasm` file. The module's imports are resolved like any script's, from its own folder. */
export function linkerFor(file: string, bytes: Uint8Array): string {
  try {
    const { imports, exports } = outlineOf(bytes);
    const modules = [...new Set(imports.map(({ module }) => module))];
    const given = modules.map((module, i) => `[${quote(module)}]: m${i}`);
    return [
      ...modules.map((module, i) => `import * as m${i} from ${quote(module)};`),
      `const all = await globalThis[Symbol.for("${LINKER_KEY}")](${quote(file)}, { ${given.join()} });`,
      ...exports.map(
        ({ name }, i) => `const e${i} = all[${quote(name)}]; export { e${i} as ${quote(name)} };`,
      ),
    ].join(" ");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new FaultError({ code: "syntax-error", message: `CompileError: ${error.message}`, file });
  }
}
