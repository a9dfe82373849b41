/** Grid fit, cell by cell: the oracle of the tests, and the baseline of the `fit.*` benchmark rows. */
export class ByteGrid {
  readonly cells: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.cells = new Uint8Array(width * height);
  }

  paint(x: number, y: number, width: number, height: number, value: number) {
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++) this.cells[row * this.width + column] = value;
    }
  }

  fill(x: number, y: number, width: number, height: number) {
    this.paint(x, y, width, height, 1);
  }

  clear(x: number, y: number, width: number, height: number) {
    this.paint(x, y, width, height, 0);
  }

  fitsAt(x: number, y: number, width: number, height: number) {
    const inside = x >= 0 && y >= 0 && x + width <= this.width && y + height <= this.height;
    return inside && this.isFree(x, y, width, height);
  }

  firstFit(width: number, height: number, rotate = false) {
    return this.scan(width, height, false) ?? (rotate ? this.scan(height, width, true) : undefined);
  }

  private isFree(x: number, y: number, width: number, height: number) {
    const { cells, width: stride } = this;
    for (let row = 0, at = y * stride + x; row < height; row++, at += stride) {
      for (let column = 0; column < width; column++) if (cells[at + column] !== 0) return false;
    }
    return true;
  }

  private scan(width: number, height: number, rotated: boolean) {
    for (let y = 0; y + height <= this.height; y++) {
      for (let x = 0; x + width <= this.width; x++) {
        if (this.isFree(x, y, width, height)) return { x, y, rotated };
      }
    }
    return undefined;
  }
}
