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
    return inside && this.blocker(x, y, width, height) < 0;
  }

  firstFit(width: number, height: number, rotate = false) {
    return this.scan(width, height, false) ?? (rotate ? this.scan(height, width, true) : undefined);
  }

  /** The offset of a column of the rectangle that has a taken cell, looking from the right; or -1. */
  private blocker(x: number, y: number, width: number, height: number) {
    const { cells, width: stride } = this;
    for (let row = 0, at = y * stride + x; row < height; row++, at += stride) {
      for (let column = width - 1; column >= 0; column--) if (cells[at + column] !== 0) return column;
    }
    return -1;
  }

  private scan(width: number, height: number, rotated: boolean) {
    for (let y = 0; y + height <= this.height; y++) {
      for (let x = 0; x + width <= this.width;) {
        const column = this.blocker(x, y, width, height);
        if (column < 0) return { x, y, rotated };
        x += column + 1;
      }
    }
    return undefined;
  }
}
