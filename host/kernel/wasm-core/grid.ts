import {
  ITEM_HEIGHT_SHIFT,
  ITEM_TURNS,
  MAX_GRID_SIDE,
  NO_FIT,
  POSITION_ROTATED,
  POSITION_Y_SHIFT,
  SMALL_GRID_HEIGHT,
  SMALL_GRID_WIDTH,
} from "../../../asm/fit/layout.js";
import { fail } from "../../errors.js";
import type { FitStage } from "./fit-stage.js";

/** Where an item goes: its top left cell, counted from 0, and whether its width and height are swapped. */
export interface Placement {
  x: number;
  y: number;
  rotated: boolean;
}

/** An item's size in cells. `rotate` overrides, for this item, whether items may turn. */
export type GridItem = readonly [width: number, height: number, rotate?: boolean | undefined];

/** Which cells of a grid are taken. It holds no resource, so there is nothing to close. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  /** Marks a rectangle as taken. Throws `bad-argument` unless it lies inside the grid. */
  fill(x: number, y: number, width: number, height: number): void;
  /** Marks a rectangle as free. Throws `bad-argument` unless it lies inside the grid. */
  clear(x: number, y: number, width: number, height: number): void;
  /** Whether a rectangle lies inside the grid and covers only free cells. */
  fitsAt(x: number, y: number, width: number, height: number): boolean;
  /** The first place, row by row, where an item fits. With `rotate` it is turned if it fits nowhere as it is. */
  firstFit(width: number, height: number, rotate?: boolean): Placement | undefined;
  clone(): Grid;
}

const isWhole = (value: number): boolean => typeof value === "number" && (value | 0) === value;

/** Any side longer than the largest grid's is as good as any other. */
function encodeItem(width: number, height: number, rotate: boolean): number {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    fail("bad-argument", `An item's sides must be whole numbers from 1, not ${width} by ${height}.`);
  }
  const heightBits = Math.min(height, MAX_GRID_SIDE + 1) << ITEM_HEIGHT_SHIFT;
  return Math.min(width, MAX_GRID_SIDE + 1) | heightBits | (rotate ? ITEM_TURNS : 0);
}

export function encodeItems(items: readonly GridItem[], rotate: boolean, into: Int32Array, at = 0): void {
  for (const item of items) {
    if (!Array.isArray(item)) fail("bad-argument", "An item must be a list: [width, height].");
    into[at++] = encodeItem(item[0], item[1], item[2] ?? rotate);
  }
}

export function decodePosition(position: number): Placement | undefined {
  if (position === NO_FIT) return undefined;
  return {
    x: position & 255,
    y: (position >> POSITION_Y_SHIFT) & 255,
    rotated: position >= POSITION_ROTATED,
  };
}

export class BitGrid implements Grid {
  /** Laid out as asm/fit/layout.ts says. */
  readonly words: Int32Array;
  /** The base 2 logarithm of the words in a row. */
  private readonly rowShift: number;
  /** A small grid is searched by this, and keeps its free cells in the four fields, as that takes them. */
  private readonly searchSmall: FitStage["wasm"]["firstFitSmall"] | undefined;
  private rows01 = 0;
  private rows23 = 0;
  private rows45 = 0;
  private rows67 = 0;

  constructor(
    private readonly stage: FitStage,
    readonly width: number,
    readonly height: number,
  ) {
    if (![width, height].every((side) => isWhole(side) && side > 0 && side <= MAX_GRID_SIDE)) {
      const expected = `whole numbers from 1 to ${MAX_GRID_SIDE}`;
      fail("bad-argument", `A grid's sides must be ${expected}, not ${width} by ${height}.`);
    }
    this.rowShift = Math.max(0, 27 - Math.clz32(width - 1));
    this.words = new Int32Array(height << this.rowShift);
    const isSmall = width <= SMALL_GRID_WIDTH && height <= SMALL_GRID_HEIGHT;
    this.searchSmall = isSmall ? stage.wasm.firstFitSmall : undefined;
    this.repack();
  }

  static from(grid: Grid): BitGrid {
    return grid instanceof BitGrid ? grid : fail("bad-argument", "Expected a grid made by `create`.");
  }

  fill(x: number, y: number, width: number, height: number): void {
    this.paint(x, y, width, height, -1);
  }

  clear(x: number, y: number, width: number, height: number): void {
    this.paint(x, y, width, height, 0);
  }

  fitsAt(x: number, y: number, width: number, height: number): boolean {
    if (!this.holds(x, y, width, height)) return false;
    const { stage, rowShift } = this;
    stage.loadPart(this.words, y << rowShift, (y + height) << rowShift);
    return stage.wasm.fitsAt(stage.pointer, this.width, x, y, width, height) !== 0;
  }

  firstFit(width: number, height: number, rotate = false): Placement | undefined {
    const { searchSmall } = this;
    // Both sides are whole numbers from 1 to 16.
    if (searchSmall && isWhole(width) && isWhole(height) && ((width - 1) | (height - 1)) >>> 4 === 0) {
      const position = searchSmall(this.rows01, this.rows23, this.rows45, this.rows67, width, height);
      if (position !== NO_FIT || !rotate) return decodePosition(position);
    }
    const item = encodeItem(width, height, rotate);
    return decodePosition(this.stage.firstFit(this.words, this.width, this.height, item));
  }

  clone(): BitGrid {
    const copy = new BitGrid(this.stage, this.width, this.height);
    copy.words.set(this.words);
    copy.repack();
    return copy;
  }

  private holds(x: number, y: number, width: number, height: number): boolean {
    const whole = isWhole(x) && isWhole(y) && isWhole(width) && isWhole(height);
    return (
      whole && (x | y) >= 0 && width > 0 && height > 0 && x + width <= this.width && y + height <= this.height
    );
  }

  private paint(x: number, y: number, width: number, height: number, bits: number): void {
    if (!this.holds(x, y, width, height)) this.refuse(x, y, width, height);
    const { words, rowShift } = this;
    const end = (y + height) << rowShift;
    for (let base = x & ~31; base < x + width; base += 32) {
      const mask = (-1 << Math.max(x - base, 0)) & (-1 >>> Math.max(base + 32 - x - width, 0));
      for (let at = (y << rowShift) + (base >> 5); at < end; at += 1 << rowShift) {
        words[at] = (words[at]! & ~mask) | (bits & mask);
      }
    }
    this.repack();
  }

  private repack(): void {
    if (!this.searchSmall) return;
    const free = (y: number): number => (y < this.height ? ~this.words[y]! & ((1 << this.width) - 1) : 0);
    this.rows01 = free(0) | (free(1) << 16);
    this.rows23 = free(2) | (free(3) << 16);
    this.rows45 = free(4) | (free(5) << 16);
    this.rows67 = free(6) | (free(7) << 16);
  }

  private refuse(x: number, y: number, width: number, height: number): never {
    const rectangle = `${width} by ${height} at (${x}, ${y})`;
    fail(
      "bad-argument",
      `${rectangle} is not a rectangle of cells in a ${this.width} by ${this.height} grid.`,
    );
  }
}
