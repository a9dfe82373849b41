/** How the core makes a string or a list. asm/rules/layout.ts explains the kinds. */
export interface Recipe {
  kind: number;
  literal?: string;
  registers: number[];
  capacity?: number;
}

/** A compiled rule file, as cloneable data. It names registers by number; a machine gives them addresses. */
export interface Program {
  /** As the core runs it, except that each opcode also says how many of the words after it are registers. */
  code: Int32Array;
  /** The bits of every register at the start. */
  initial: Int32Array;
  /** The first so many registers keep a value for each world from step to step. */
  columns: number;
  texts: Recipe[];
  /** The most items, and characters, that writing out one text takes. */
  items: number;
  chars: number;
  stepSeconds: number;
}

export const SEED_REGISTER = 0;
export const REGISTER_COUNT_SHIFT = 8;

/** Lower case that keeps the length, so that the core can compare a character at a time. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return lower.length === text.length ? lower : text.replace(/[^İ]+/g, (run) => run.toLowerCase());
}
