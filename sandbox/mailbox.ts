/** The 32-bit slots of the memory that host and guest share. The host trusts nothing that it reads there. */
export const enum Slot {
  /** Which callback the host calls, or which function the guest calls. */
  Target,
  /** Into the guest: a `Mode`. */
  Mode,
  /** Out of the host: a `Reply`. */
  Reply,

  /** How many ids of callbacks that the host has let go of stand from `Released` on. */
  ReleasedCount,
  /** 1 if an editing callback ended its chain. */
  Stopped,
  /** Into the guest: 1 if typed arrays in what the callback gives are to cross as bytes. */
  Bytes,
  Released,
  Count = Released + 32,
}

export const MAX_RELEASED = Slot.Count - Slot.Released;

/** After the slots come the fields of a flat record, as 64-bit floats. */
export const FIELDS_OFFSET = Math.ceil(Slot.Count / 2) * Float64Array.BYTES_PER_ELEMENT;
export const MAX_FIELDS = 16;
export const MAILBOX_BYTES = FIELDS_OFFSET + MAX_FIELDS * Float64Array.BYTES_PER_ELEMENT;

/** What the host wants of a callback. */
export const enum Mode {
  /** Nothing back. */
  Run,
  /** Its result. */
  Ask,
  /** Its first argument as it left it, or the object that it returned instead. */
  Edit,
  /** Its result, which may be a promise. The first argument is not the callback's: it is a ticket for `PROMISED`. */
  Await,
}

/** What the text that a host function returns is. */
export const enum Reply {
  Result,
  /** `[code, message]` */
  Error,
}

/** The guest runtime's own callbacks, which come first in its table. */
export const enum Service {
  Setup,
  Settle,
  LearnShape,
  LearnWord,
  Count,
}

/** `Slot.Target` for the host's own function that ends a registration. */
export const END_REGISTRATION = -1;
/** `Slot.Target` for telling the host of a promise that it awaits: `[ticket, Promised, value]`. */
export const PROMISED = -100;

export const enum Promised {
  Made,
  Kept,
  /** The value is what `describe` gives. */
  Broken,
}

export const enum FieldType {
  Number,
  Boolean,
  /** A string, by its number in a table that both sides keep. */
  Word,
  /** A typed array, by its length. Its type's place in `ARRAY_TYPES` is added to this, and `WRITABLE` if it comes back. */
  Column,
}

export const WRITABLE = 64;

/** The host's functions, by the ids that they are called with. Those of extras follow. */
export const enum HostFunction {
  Call = 1,
  Carry,
}

/** The first argument of `carry`. The second is a typed array, or a file's path. */
export const enum Carry {
  Take,
  Give,
  File,
  Text,
  /** Hands back the field of a flat record whose number is added to this. */
  Column,
}

/** The typed arrays that can cross as bytes, and a letter for each. */
export const ARRAY_TYPES = [
  "Int8Array",
  "Uint8Array",
  "Uint8ClampedArray",
  "Int16Array",
  "Uint16Array",
  "Int32Array",
  "Uint32Array",
  "Float32Array",
  "Float64Array",
  "BigInt64Array",
  "BigUint64Array",
] as const;
export const ARRAY_LETTERS = "ABCDEFGHIJK";
/** Where bytes may cross, a list of at least so many numbers does so as bytes. */
export const LEAST_LIST_LENGTH = 16;

/** One that is `abortable` is async, and takes an AbortSignal as the `signal` of its last argument. */
export type FunctionKind = "sync" | "async" | "abortable" | "registers" | WrappedKind;

/** A function whose argument an extra's script prepares. */
export type WrappedKind = "showPanel" | "updatePanel";

/** Each capability's name with its functions, which are numbered in this order. */
export type ApiOutline = [name: string, functions: [name: string, kind: FunctionKind, takesBytes?: 1][]][];

/** The key of the global, a symbol, from which the generated "modyard/mod" takes its exports. */
export const API_KEY = "modyard.api";
/** Likewise, for the function that gives a file's bytes or text. */
export const FILE_KEY = "modyard.file";

/** File names that no mod's file can have. */
export const RUNTIME_FILE = "<modyard>";
export const API_MODULE = "modyard/mod";

/** An error is described in four parts of plain text, which no tampered built-in can make costly to read. */
export const PART_SEPARATOR = "\uE001";
export const MAX_PART_CHARS = 2000;

/** The global that JSX is compiled to. */
export const JSX_FACTORY = "modyardJsx";
