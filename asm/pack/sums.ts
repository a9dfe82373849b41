import { Arena } from "./arena";
import { ABSENT } from "./problem";

/** Enough bits for the lengths 0 to 256. As many zero words lie before them, for shifts to read. */
const WORDS = 5;

/** The lengths that can be made by laying pieces end to end, as a set of bits. */
@unmanaged
export class Sums {
  private words: usize;
  private lastWord: i32;

  static create(arena: Arena, longest: i32): Sums {
    const sums = arena.make<Sums>();
    sums.words = arena.zeroed(WORDS * 16) + WORDS * 8;
    sums.lastWord = longest >> 6;
    return sums;
  }

  reset(): void {
    for (let word = 0; word <= this.lastWord; word++) store<u64>(this.words + (word << 3), word ? 0 : 1);
  }

  /** Adds a piece that can be laid with either length. One of them may be `ABSENT`. */
  add(one: i32, other: i32): void {
    for (let word = this.lastWord; word >= 0; word--) {
      const at = this.words + (word << 3);
      store<u64>(at, load<u64>(at) | shifted(at, one) | shifted(at, other));
    }
  }

  /** How much of `length` is left over by the closest sum that does not exceed it. */
  shortfall(length: i32): i32 {
    let word = length >> 6;
    let bits = load<u64>(this.words + (word << 3)) & (u64.MAX_VALUE >> (63 - (length & 63)));
    while (!bits) bits = load<u64>(this.words + (--word << 3));
    return length - (word * 64 + 63 - <i32>clz(bits));
  }
}

function shifted(word: usize, length: i32): u64 {
  if (length == ABSENT) return 0;
  const from = word - ((length >> 6) << 3);
  return (load<u64>(from) << (length & 63)) | ((load<u64>(from - 8) >> 1) >> (63 - (length & 63)));
}
