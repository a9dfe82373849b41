import type { Machine } from "./engine/machine.js";
import { FieldType, Service, Slot } from "./mailbox.js";
import type { Fields, RecordShape } from "./record.js";

const MAX_WORDS = 1024;
const MAX_WORD_CHARS = 64;

/** The fast path of one instance: flat records cross in the mailbox, and their short strings by number. */
export class RecordChannel {
  private readonly shapes = new Map<RecordShape, number>();
  private readonly words = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    private readonly tell: (service: Service, args: unknown[]) => void,
  ) {}

  /** Puts a record in the mailbox, or says that it must go as text. */
  write(shape: RecordShape, record: Fields): boolean {
    const { keys, types } = shape;
    if (!types) return false;
    const { machine } = this;
    const id = this.shapes.get(shape) ?? this.teachShape(shape);
    for (let i = 0; i < keys.length; i++) {
      const value = record[keys[i]!];
      const type = types[i];
      if (type === FieldType.Word) {
        const word = typeof value === "string" ? (this.words.get(value) ?? this.teachWord(value)) : undefined;
        if (word === undefined) return false;
        machine.fields[i] = word;
      } else if (type === FieldType.Number ? typeof value === "number" : typeof value === "boolean") {
        machine.fields[i] = +(value as number);
      } else return false;
    }
    machine.mailbox[Slot.Id] = id;
    return true;
  }

  /** The record that the guest left in the mailbox. It sends a record as text if a string of it changed. */
  read(shape: RecordShape, before: Fields): Fields {
    const { keys } = shape;
    const after = { ...before };
    for (let i = 0; i < keys.length; i++) {
      const type = shape.types![i];
      const value = this.machine.fields[i]!;
      if (type !== FieldType.Word) after[keys[i]!] = type === FieldType.Number ? value : value !== 0;
    }
    return after;
  }

  private teachShape(shape: RecordShape): number {
    const id = this.shapes.size;
    this.tell(Service.LearnShape, [id, shape.keys, shape.types]);
    this.shapes.set(shape, id);
    return id;
  }

  private teachWord(word: string): number | undefined {
    const id = this.words.size;
    if (id >= MAX_WORDS || word.length > MAX_WORD_CHARS) return undefined;
    this.tell(Service.LearnWord, [id, word]);
    this.words.set(word, id);
    return id;
  }
}
