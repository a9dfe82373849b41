/** The guest's end of the fast path: flat records, read from the mailbox and written back to it. */
import { FieldType } from "../mailbox.js";
import { fields, privateList } from "./link.js";

export type Fields = Record<string, unknown>;

interface Shape {
  read(): Fields;
  /** False if a field no longer fits, or a string has changed. */
  write(record: Fields): boolean;
  /** Keeps alive the engine's hidden classes on the way to this record, which it would make anew at each read. */
  samples: Fields[];
}

export const shapes = privateList<Shape>();
const words = privateList<string>();

export function learnWord(id: number, word: string): void {
  words[id] = word;
}

/** For each type: how the field in `slot` is read, and the test that lets `value` go back, which also puts it there. */
const ACCESS: Record<FieldType, (slot: string) => [read: string, write: string]> = {
  // The engine's arithmetic and indexing are much faster on a number that it knows to be whole.
  [FieldType.Number]: (slot) => [
    `(value = ${slot}) && value === (value | 0) ? value | 0 : value`,
    `typeof value === "number" && (${slot} = value, true)`,
  ],
  [FieldType.Boolean]: (slot) => [`${slot} !== 0`, `typeof value === "boolean" && (${slot} = value, true)`],
  [FieldType.Word]: (slot) => [`words[${slot} | 0]`, `value === words[${slot} | 0]`],
};

const compile = Function;
const { stringify } = JSON;

/** Compiles straight-line accessors: in an interpreter, a loop over the fields costs three times as much. */
export function learnShape(id: number, keys: string[], types: FieldType[]): void {
  const samples: Fields[] = [{}];
  let reads = "";
  let writes = "true";
  for (let i = 0; i < keys.length; i++) {
    const key = stringify(keys[i]);
    const access = ACCESS[types[i]!](`fields[${i}]`);
    reads += `${key}: ${access[0]},`;
    writes += ` && (value = record[${key}], ${access[1]})`;
    samples[i + 1] = { ...samples[i], [keys[i]!]: 0 };
  }
  const body = `return { samples, read: (value) => ({ ${reads} }), write: (record, value) => ${writes} };`;
  shapes[id] = compile("fields", "words", "samples", body)(fields, words, samples) as Shape;
}
