/** The quickest first fit that a game would write for itself: a bit for each cell, 32 to a word. Up to 64 columns. */
export class BitmaskGrid {
  private readonly low: Int32Array;
  private readonly high: Int32Array | undefined;

  /** Bits are set for free cells. */
  constructor(
    width: number,
    private readonly height: number,
    isFree: (x: number, y: number) => boolean,
  ) {
    this.low = new Int32Array(height);
    if (width > 32) this.high = new Int32Array(height);
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) if (isFree(x, y)) (x < 32 ? this.low : this.high!)[y] |= 1 << x;
  }

  firstFit(width: number, height: number) {
    const { low, high } = this;
    for (let y = 0; y + height <= this.height; y++) {
      let left = low[y];
      for (let row = 1; row < height; row++) left &= low[y + row];
      if (!high) {
        for (let column = 1; column < width; column++) left &= left >>> 1;
        if (left) return { x: 31 - Math.clz32(left & -left), y, rotated: false };
        continue;
      }
      let right = high[y];
      for (let row = 1; row < height; row++) right &= high[y + row];
      for (let column = 1; column < width; column++) {
        left &= (left >>> 1) | (right << 31);
        right &= right >>> 1;
      }
      if (left) return { x: 31 - Math.clz32(left & -left), y, rotated: false };
      if (right) return { x: 63 - Math.clz32(right & -right), y, rotated: false };
    }
  }
}
