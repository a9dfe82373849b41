import type { Carrier } from "./carrier.js";
import type { Handle } from "./engine/exports.js";
import type { Machine } from "./engine/machine.js";
import { FieldType, Service, WRITABLE } from "./mailbox.js";
import type { Fields, RecordShape } from "./record.js";
import { arrayTypeOf, type TypedArray } from "./typed-arrays.js";

const MAX_WORDS = 1024;
const MAX_WORD_CHARS = 64;

/** The fast path of one instance: flat records cross in the mailbox, and their short strings by number. */
export class RecordChannel {
  private readonly shapes = new Map<RecordShape, Handle>();
  private readonly words = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    private readonly carrier: Carrier,
    private readonly latestShape: Handle,
    private readonly tell: (service: Service, args: unknown[]) => void,
  ) {}

  /** Puts a record in the mailbox, and gives the guest's function that takes it from there; or 0 if it must go as text. */
  write(shape: RecordShape, record: Fields): Handle {
    const { keys, types } = shape;
    if (!types) return 0;
    const { machine } = this;
    const entry = this.shapes.get(shape) ?? this.teachShape(shape);
    const columns = shape.hasBytes ? ([] as TypedArray[]) : undefined;
    for (let i = 0; i < keys.length; i++) {
      const value = record[keys[i]!];
      const type = types[i]!;
      if (type === FieldType.Word) {
        const word = typeof value === "string" ? (this.words.get(value) ?? this.teachWord(value)) : undefined;
        if (word === undefined) return 0;
        machine.fields[i] = word;
      } else if (type >= FieldType.Column) {
        if (arrayTypeOf(value) !== (type % WRITABLE) - FieldType.Column) return 0;
        machine.fields[i] = (value as TypedArray).length;
        columns!.push(value as TypedArray);
      } else if (type === FieldType.Number ? typeof value === "number" : typeof value === "boolean") {
        machine.fields[i] = +(value as number);
      } else return 0;
    }
    if (columns) this.carrier.offerValue(columns);
    return entry;
  }

  /** The record that the guest left in the mailbox. It sends a record as text if a string of it changed. */
  read(shape: RecordShape, before: Fields): Fields {
    const { keys } = shape;
    const after = { ...before };
    for (let i = 0; i < keys.length; i++) {
      const type = shape.types![i]!;
      const value = this.machine.fields[i]!;
      if (type < FieldType.Word) after[keys[i]!] = type === FieldType.Number ? value : value !== 0;
      else if (type >= WRITABLE) {
        after[keys[i]!] = this.carrier.columns[i];
        this.carrier.columns[i] = undefined;
      }
    }
    return after;
  }

  private teachShape(shape: RecordShape): Handle {
    this.tell(Service.LearnShape, [shape.keys, shape.types]);
    const entry = this.machine.call(this.latestShape, 0);
    // It was interrupted, and so will the call be.
    if (this.machine.thrownBy(entry)) return 0;
    this.shapes.set(shape, entry);
    return entry;
  }

  private teachWord(word: string): number | undefined {
    const id = this.words.size;
    if (id >= MAX_WORDS || word.length > MAX_WORD_CHARS) return undefined;
    this.tell(Service.LearnWord, [id, word]);
    this.words.set(word, id);
    return id;
  }
}
