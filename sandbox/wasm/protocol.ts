/** What the guest's `WebAssembly` and the host say to each other. Things are known by ids that the host gives out. */

export const KINDS = ["function", "table", "memory", "global"] as const;
export type Kind = (typeof KINDS)[number];

/** A letter for each type, by its code in the binary format: i32, i64, f32, f64, v128, funcref and externref. */
export const VALUE_TYPES: Record<number, string> = {
  127: "i",
  126: "I",
  125: "f",
  124: "F",
  123: "v",
  112: "a",
  111: "e",
};

/** What the JavaScript API calls them. */
export const TYPE_NAMES: Record<string, string> = {
  i: "i32",
  I: "i64",
  f: "f32",
  F: "f64",
  a: "anyfunc",
  e: "externref",
};

/**
 * Arguments and results lie in a shared buffer of this many 64-bit values: an i64 as itself, and all else as a float.
 * A reference is an id, and null is 0.
 */
export const MAX_VALUES = 128;

/** The first argument of the host's function. A request's second is JSON, and so is its answer. */
export const enum Op {
  /** `(function)`: calls an export. */
  Call,
  /** `(request, bytes)` */
  Request,
  /** `(memory)`: gives its ArrayBuffer. */
  Buffer,
  /** `(callImport)`: gives the buffer of values. The host calls `callImport` with an import's id in `Slot.Target`. */
  Connect,
}

/** What is imported: the id of a thing, or for one of the script's functions the negative of the guest's id for it. */
export type Link = number;

export interface Listing {
  imports: { module: string; name: string; kind: Kind; type?: string }[];
  exports: { name: string; kind: Kind }[];
}

/** With `later`, the work is done in the background, and the answer is the ticket of a promise. */
export interface Requests {
  /** From the bytes, or from one of the mod's files. */
  compile(later: boolean, file?: string): number;
  validate(): boolean;
  list(module: number): Listing;
  /** Gives each one's length, and offers its bytes. */
  customSections(module: number, name: string): number[];
  instantiate(later: boolean, module: number, links: Link[]): number;
  /** Fills its memory, runs its start function, and gives the id and the type of each export, and a function's index. */
  start(instance: number): Description[];
  describe(id: number): Description;
  newMemory(least: number, most: number | null): number;
  /** This and all below take the value to write from the buffer, and leave the value read there. */
  growMemory(memory: number, pages: number): number;
  newTable(type: string, least: number, most: number | null): number;
  growTable(table: number, count: number): number;
  tableLength(table: number): number;
  getEntry(table: number, index: number): void;
  setEntry(table: number, index: number): void;
  newGlobal(type: string, mutable: boolean): number;
  getGlobal(global: number): void;
  setGlobal(global: number): void;
  /** The ids of the script's values that modules still hold; null while one of them is running. */
  held(): number[] | null;
  running(): boolean;
}

export type Description = [id: number, type: string, index?: number];

/** The key of the global, a symbol, through which the module made for a `.wasm` file instantiates it. */
export const LINKER_KEY = "modyard.wasm";
/** Likewise, for a function that says whether any of the mod's modules is in the middle of a call. */
export const RUNNING_KEY = "modyard.wasm.running";
