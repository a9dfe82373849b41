/** The encodings of WebAssembly's binary format. */
import { GuestError } from "../errors.js";

/** Reaches the mod as a `WebAssembly.CompileError`. */
export class Refusal extends GuestError {
  constructor(message: string) {
    super("CompileError", message);
  }
}

export function unsupported(feature: string): never {
  throw new Refusal(`The module uses ${feature}, which mods cannot use.`);
}

export function within(count: number, most: number, what: string): void {
  if (count > most) throw new Refusal(`The module has ${count} ${what}, and the limit is ${most}.`);
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads bytes that may be hostile. Every read takes a byte or throws, so no loop over it outlasts its input. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  malformed(why: string): never {
    throw new Refusal(`The module is not valid WebAssembly: ${why} at byte ${this.at}.`);
  }

  byte(): number {
    return this.at < this.end ? this.bytes[this.at++]! : this.malformed("it ends too soon");
  }

  /** An unsigned LEB128. A signed one is read as its bits. */
  number(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 35; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    return this.malformed("a number is too long");
  }

  signed(): number {
    const start = this.at;
    const value = this.number();
    const range = 2 ** (7 * (this.at - start));
    return value * 2 >= range ? value - range : value;
  }

  skipNumber(): void {
    while (this.byte() >= 128);
  }

  skip(count: number): void {
    if (count > this.end - this.at) this.malformed("it ends too soon");
    this.at += count;
  }

  /** What follows its own length. */
  part(): Reader {
    const length = this.number();
    this.skip(length);
    return new Reader(this.bytes, this.at - length, this.at);
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at, this.end);
  }

  name(): string {
    return utf8.decode(this.part().rest());
  }

  list<Item>(item: (index: number) => Item, most = Infinity, what = ""): Item[] {
    const items: Item[] = [];
    const count = this.number();
    // A count that the bytes cannot hold is damage, whatever the limit.
    if (count > this.end - this.at) this.malformed("it ends too soon");
    within(count, most, what);
    while (items.length < count) items.push(item(items.length));
    return items;
  }
}

export class Writer {
  length = 0;
  private bytes = new Uint8Array(256);

  private room(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array((this.length + count) * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }

  byte(byte: number): this {
    this.room(1);
    this.bytes[this.length++] = byte;
    return this;
  }

  put(bytes: ArrayLike<number>, start = 0, end = bytes.length): this {
    this.room(end - start);
    const { bytes: own } = this;
    if (end - start > 64 && bytes instanceof Uint8Array) own.set(bytes.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end;) own[to++] = bytes[from++]!;
    this.length += end - start;
    return this;
  }

  number(value: number): this {
    for (; value >= 128; value >>>= 7) this.byte((value & 127) | 128);
    return this.byte(value);
  }

  /** For any safe integer. */
  signed(value: number): this {
    for (; value >= 64 || value < -64; value = Math.floor(value / 128)) this.byte((value & 127) | 128);
    return this.byte(value & 127);
  }

  /** Bytes after their length. */
  part(bytes: ArrayLike<number>): this {
    return this.number(bytes.length).put(bytes);
  }

  /** ASCII only. */
  name(name: string): this {
    return this.part([...name].map((letter) => letter.charCodeAt(0)));
  }

  list<Item>(items: readonly Item[], write: (item: Item, index: number) => unknown): this {
    this.number(items.length);
    items.forEach(write);
    return this;
  }

  done(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }
}
