// Read by both asm/ and host/, so it holds only plain constants.
// A grid is its rows from the top, each of 1, 2, 4 or 8 words of 32 bits. Bit x of a row is set if the cell is taken.

export const MAX_GRID_SIDE = 256;

/** The fit functions read up to this many bytes past the last row, and ignore them. */
export const GRID_PADDING_BYTES = 16;

/** A position is x, with y and the rotation in these places; or `NO_FIT`. */
export const POSITION_Y_SHIFT = 8;
export const POSITION_ROTATED = 1 << 16;
export const NO_FIT = -1;

/** An item is its width, with its height and whether it may turn in these places. */
export const ITEM_HEIGHT_SHIFT = 10;
export const ITEM_SIDE_MASK = (1 << 10) - 1;
export const ITEM_TURNS = 1 << 20;

/** A grid this small fits one vector, at 16 bits to a row, and is passed in arguments rather than in memory. */
export const SMALL_GRID_WIDTH = 16;
export const SMALL_GRID_HEIGHT = 8;
