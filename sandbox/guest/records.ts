/** The guest's end of the fast path: flat records, read from the mailbox and written back to it. */
import { Carry, FieldType, Mode, Slot, WRITABLE } from "../mailbox.js";
import { arrayTypes, carry, take } from "./bytes.js";
import { callbacks, fields, mailbox, privateList } from "./link.js";
import { answer, asText, chain, edited, type Fields } from "./results.js";

const compile = Function;
const { stringify } = JSON;
const words = privateList<string>();
/** They keep alive the engine's hidden classes on the way to each record, which it would make anew at every call. */
const samples = privateList<Fields>();
let latest: unknown;

/** For each type: how the field in `slot` is read, and how `value` goes back if it still fits. */
const ACCESS: Record<
  FieldType,
  (slot: string, value: string, type: number, i: number) => [read: string, write: string]
> = {
  // The engine's arithmetic and indexing are much faster on a number that it knows to be whole.
  [FieldType.Number]: (slot, value) => [
    `(held = ${slot}) === (whole = held | 0) && held ? whole : held`,
    `if (typeof (held = ${value}) !== "number") return asText(record); ${slot} = held;`,
  ],
  [FieldType.Boolean]: (slot, value) => [
    `!!${slot}`,
    `if (typeof (held = ${value}) !== "boolean") return asText(record); ${slot} = held ? 1 : 0;`,
  ],
  [FieldType.Word]: (slot, value) => [
    `words[${slot} | 0]`,
    `if (${value} !== words[${slot} | 0]) return asText(record);`,
  ],
  [FieldType.Column]: (slot, value, type, i) => [
    `take(new arrayTypes[${(type % WRITABLE) - FieldType.Column}](${slot}))`,
    type < WRITABLE ? "" : `carry(${Carry.Column + i}, ${value});`,
  ],
};

export function learnWord(id: number, word: string): void {
  words[id] = word;
}

/**
 * Compiles the function that calls a callback with a record of this shape. It is generated because in an interpreter
 * a loop over the fields, and each further call, cost more than most handlers do.
 */
export function learnShape(keys: string[], types: FieldType[]): void {
  let sample: Fields = {};
  let reads = "";
  let writes = "";
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    const type = types[i]!;
    const access = ACCESS[type < FieldType.Column ? type : FieldType.Column](
      `fields[${i}]`,
      /^[a-z]\w*$/i.test(key) ? `record.${key}` : `record[${stringify(key)}]`,
      type,
      i,
    );
    reads += `${stringify(key)}: ${access[0]},`;
    writes += access[1];
    samples[samples.length] = sample = { ...sample, [key]: 0 };
  }
  const body = `"use strict"; return () => {
    var held, whole, handler = callbacks[mailbox[${Slot.Target}]], mode = mailbox[${Slot.Mode}], record = { ${reads} };
    if (mode !== ${Mode.Edit}) return held = handler(record), mode === ${Mode.Ask} ? answer(held) : void 0;
    if (held = handler(record, chain)) record = edited(held, record);
    ${writes}
  }`;
  const names = "callbacks, mailbox, fields, words, chain, answer, edited, asText, arrayTypes, carry, take";
  latest = compile(names, body)(
    callbacks,
    mailbox,
    fields,
    words,
    chain,
    answer,
    edited,
    asText,
    arrayTypes,
    carry,
    take,
  );
}

export function latestShape(): unknown {
  return latest;
}
