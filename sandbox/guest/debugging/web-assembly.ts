/** In a mod that is debugged, WebAssembly is the platform's own, and its promises settle when the sandbox's would. */
import { LINKER_KEY, RUNNING_KEY } from "../../wasm/protocol.js";

const { Module, Instance } = WebAssembly;
const bytesOf = (globalThis as unknown as Record<symbol, (file: string) => BufferSource>)[
  Symbol.for("modyard.bytes")
]!;

async function compile(bytes: BufferSource): Promise<WebAssembly.Module> {
  const module = new Module(bytes);
  await link.promised(host<number>());
  return module;
}

async function instantiate(
  source: BufferSource | WebAssembly.Module,
  imports?: WebAssembly.Imports,
): Promise<object> {
  const module = source instanceof Module ? source : await compile(source as BufferSource);
  await link.promised(host<number>());
  const instance = new Instance(module, imports);
  return module === source ? instance : { module, instance };
}

Object.assign(WebAssembly, { compile, instantiate });
Object.defineProperties(globalThis, {
  [Symbol.for(LINKER_KEY)]: {
    value: async (file: string, imports: WebAssembly.Imports) =>
      ((await instantiate(bytesOf(file), imports)) as WebAssembly.WebAssemblyInstantiatedSource).instance
        .exports,
  },
  // No call is cut short here, so one that has not ended is running.
  [Symbol.for(RUNNING_KEY)]: { value: () => true },
});
