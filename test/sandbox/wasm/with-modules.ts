import type { HostOptions } from "modyard";
import { mod, testHost } from "../../support/mods.js";
import { wat } from "./modules.js";

/** Loads a script that has each module's bytes under its name, and `attempt`, which logs a result or an error. */
export async function withModules(
  modules: Record<string, string | Uint8Array>,
  script: string,
  options?: HostOptions,
) {
  const tested = await testHost(options);
  const files = Object.entries(modules).map(([name, source]) => [
    `${name}.wasm`,
    typeof source === "string" ? wat(source) : source,
  ]);
  const imports = Object.keys(modules).map(
    (name) => `import ${name} from "./${name}.wasm" with { type: "bytes" };`,
  );
  const prelude = `import { hooks } from "modyard/mod"; ${imports.join(" ")}
    const make = (bytes, imports) => new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
    function attempt(work) { try { console.log(work()); } catch (error) { console.log(error.name + ": " + error.message); } }`;
  await tested.load(
    mod("a", { ...Object.fromEntries(files), "main.js": `${prelude.replaceAll("\n", " ")}\n${script}` }),
  );
  return tested;
}
