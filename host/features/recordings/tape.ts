/** The events of a recording, as three streams: numbers, texts and bytes. docs/reference/recording-format.md describes them. */
import { decode, encoder } from "../../../sandbox/codec.js";
import { Bytes } from "../../../sandbox/declared-arrays.js";
import { ARRAY_TYPES } from "../../../sandbox/mailbox.js";
import { arrayTypeOf, NumberList, type TypedArray } from "../../../sandbox/typed-arrays.js";
import { fail } from "../../errors.js";

/** The numbers are stored, and never change. */
export const enum Mark {
  Clock = 1,
  Shape = 2,
  Load = 3,
  Run = 4,
  End = 5,
  Call = 6,
  Reply = 7,
  Refusal = 8,
  Charge = 9,
  Release = 10,
  Shown = 11,
  Log = 12,
  Fault = 13,
  Status = 14,
}

export interface Streams {
  numbers: Float64Array;
  texts: string[];
  blobs: Uint8Array[];
}

const BYTES_PER_ENTRY = 8;
const MAX_DEPTH = 200;
/** In place of a type: 64-bit floats that the mod gets as a plain list. */
const LIST = "*";

export class TapeWriter {
  private numbers = new Float64Array(4096);
  private count = 0;
  private readonly texts: string[] = [];
  private readonly blobs: Uint8Array[] = [];
  private otherBytes = 0;
  /** The lengths of the streams at the latest `settle`. */
  private readonly settled = [0, 0, 0];
  private readonly encode = encoder(undefined, (value) =>
    value instanceof Bytes
      ? (this.array(value.array), value.array instanceof NumberList ? LIST : String(arrayTypeOf(value.array)))
      : undefined,
  );

  get bytes(): number {
    return this.count * BYTES_PER_ENTRY + this.otherBytes;
  }

  number(value: number): void {
    if (this.count === this.numbers.length) {
      const larger = new Float64Array(this.count * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.count++] = value;
  }

  text(text: string): void {
    this.otherBytes += text.length + BYTES_PER_ENTRY;
    this.texts.push(text);
  }

  array({ buffer, byteOffset, byteLength }: TypedArray): void {
    this.otherBytes += byteLength + BYTES_PER_ENTRY;
    this.blobs.push(new Uint8Array(buffer, byteOffset, byteLength).slice());
  }

  /** A value as it goes to the codec. One that cannot be copied is written as an empty text. */
  value(value: unknown): void {
    const { length } = this.blobs;
    try {
      this.text(this.encode(value));
    } catch {
      this.blobs.length = length;
      this.text("");
    }
  }

  /** Notes that no event is half written. */
  settle(): void {
    this.settled[0] = this.count;
    this.settled[1] = this.texts.length;
    this.settled[2] = this.blobs.length;
  }

  /** All up to the latest `settle`. */
  streams(): Streams {
    const [numbers, texts, blobs] = this.settled;
    return {
      numbers: this.numbers.slice(0, numbers),
      texts: this.texts.slice(0, texts),
      blobs: this.blobs.slice(0, blobs),
    };
  }
}

export const damaged = (): never =>
  fail("bad-recording", "The recording is damaged: its events make no sense.");

/** Reads streams that may be forged. */
export class TapeReader {
  private readonly at = [0, 0, 0];

  constructor(private readonly streams: Streams) {}

  peek(ahead = 0): number | undefined {
    return this.streams.numbers[this.at[0]! + ahead];
  }

  number(): number {
    return this.streams.numbers[this.at[0]!++] ?? damaged();
  }

  text(): string {
    return this.streams.texts[this.at[1]!++] ?? damaged();
  }

  array(type: number): TypedArray {
    const Type = globalThis[ARRAY_TYPES[type] ?? damaged()];
    const blob = this.streams.blobs[this.at[2]!++] ?? damaged();
    return blob.length % Type.BYTES_PER_ELEMENT ? damaged() : new Type(blob.slice().buffer);
  }

  /** For what could not be copied, it gives something else that cannot. */
  value(): unknown {
    const text = this.text();
    const b = (type: string): Bytes =>
      new Bytes(
        type === LIST
          ? new NumberList(this.array(ARRAY_TYPES.indexOf("Float64Array")) as Float64Array)
          : this.array(Number(type)),
      );
    try {
      return text ? decode(text, MAX_DEPTH, { b }) : Symbol();
    } catch {
      return damaged();
    }
  }
}
