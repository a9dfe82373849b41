/** The standard `WebAssembly` object. The host compiles, meters and runs the modules. */
import { type Kind, LINKER_KEY, type Listing, RUNNING_KEY, TYPE_NAMES } from "../../wasm/protocol.js";
import { ask, askWith, functionOf, linkFunction } from "../wasm/crossing.js";
import { Global, Memory, objectOf, stateOf, Table } from "../wasm/objects.js";

type Imports = Record<string, Record<string, unknown>> | undefined;

function errorClass(name: string): ErrorConstructor {
  const Class = class extends Error {} as ErrorConstructor;
  link.define({ name }, Class.prototype);
  return (link.errorClasses[name] = Object.defineProperty(Class, "name", { value: name }));
}

const [CompileError, LinkError, RuntimeError] = ["CompileError", "LinkError", "RuntimeError"].map(errorClass);
const CLASSES = { memory: Memory, table: Table, global: Global };
const modules = new WeakMap<object, { id: number; listing?: Listing }>();

function bytesOf(source: unknown): Uint8Array {
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  throw new TypeError("A module is made from an ArrayBuffer or a view of one.");
}

function known(module: object): { id: number; listing: Listing } {
  const state = modules.get(module);
  if (!state) throw new TypeError("That is not a WebAssembly.Module.");
  return { id: state.id, listing: (state.listing ??= ask("list", state.id)) };
}

class Module {
  constructor(source: unknown) {
    modules.set(this, { id: askWith(bytesOf(source), "compile", false) });
  }

  static imports(of: Module): object[] {
    return known(of).listing.imports.map(({ module, name, kind }) => ({ module, name, kind }));
  }

  static exports(of: Module): object[] {
    return known(of).listing.exports.map((one) => ({ ...one }));
  }

  static customSections(of: Module, name: string): ArrayBuffer[] {
    return ask("customSections", known(of).id, `${name}`).map(
      (length) => link.take(new Uint8Array(length)).buffer,
    );
  }
}

function linkOf(value: unknown, kind: Kind, type: string): number | undefined {
  if (kind === "function")
    return typeof value === "function" ? linkFunction(value as () => unknown, type) : undefined;
  if (value instanceof CLASSES[kind]) return stateOf(value).id;
  const fits =
    type === "e" ||
    (type === "a"
      ? value === null || typeof value === "function"
      : typeof value === (type === "I" ? "bigint" : "number"));
  return kind === "global" && fits && type !== "v"
    ? stateOf(new Global({ value: TYPE_NAMES[type]! }, value)).id
    : undefined;
}

/** Gives the instance's id, or with `later` a ticket for it. */
function begin(later: boolean, module: Module, imports: Imports): number {
  const { id, listing } = known(module);
  const links = listing.imports.map(({ module: from, name, kind, type }) => {
    const group = imports?.[from];
    if (Object(group) !== group)
      throw new TypeError(`The module imports from "${from}", which was not given.`);
    const found = linkOf(group![name], kind, type!);
    if (found === undefined) throw new LinkError!(`The import ${from}.${name} must be a ${kind}.`);
    return found;
  });
  return ask("instantiate", later, id, links);
}

function start(instance: object, module: Module, id: number): Instance {
  const { exports: listed } = known(module).listing;
  const exports = Object.create(null) as Record<string, unknown>;
  ask("start", id).forEach((description, i) => {
    const { name, kind } = listed[i]!;
    exports[name] =
      kind === "function" ? functionOf(description) : objectOf(description[0], description[1], CLASSES[kind]);
  });
  return Object.defineProperty(instance, "exports", {
    value: Object.freeze(exports),
    enumerable: true,
  }) as Instance;
}

class Instance {
  declare readonly exports: Record<string, unknown>;

  constructor(module: Module, imports?: Imports) {
    start(this, module, begin(false, module, imports));
  }
}

async function compileLater(bytes: Uint8Array | undefined, ...file: [string?]): Promise<Module> {
  const module = Object.create(Module.prototype) as Module;
  modules.set(module, { id: await link.promised<number>(askWith(bytes, "compile", true, ...file)) });
  return module;
}

async function instantiateLater(module: Module, imports: Imports): Promise<Instance> {
  return start(
    Object.create(Instance.prototype),
    module,
    await link.promised<number>(begin(true, module, imports)),
  );
}

const compile = async (source: unknown): Promise<Module> => compileLater(bytesOf(source));
const validate = (source: unknown): boolean => askWith(bytesOf(source), "validate");

async function instantiate(source: unknown, imports?: Imports): Promise<object> {
  if (modules.has(source as object)) return instantiateLater(source as Module, imports);
  const module = await compile(source);
  return { module, instance: await instantiateLater(module, imports) };
}

const WebAssembly = { compile, validate, instantiate };
const classes = { Module, Instance, Memory, Table, Global };
link.define({ ...classes, CompileError, LinkError, RuntimeError }, WebAssembly);
for (const [name, Class] of Object.entries(classes)) {
  Object.defineProperty(Class, "name", { value: name });
  Object.defineProperty(Class.prototype, Symbol.toStringTag, { value: `WebAssembly.${name}` });
}
link.define({ WebAssembly });
Object.defineProperty(globalThis, Symbol.for(LINKER_KEY), {
  value: async (file: string, imports: Imports) =>
    (await instantiateLater(await compileLater(undefined, file), imports)).exports,
});
Object.defineProperty(globalThis, Symbol.for(RUNNING_KEY), { value: () => ask("running") });
