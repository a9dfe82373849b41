// Read by both asm/ and host/, so it holds only plain constants.
//
// A register holds 32 bits for each world: a float, a mask (all ones for true), or the index of a text.
// An operand is a register's address. With many worlds the program runs once for each tile of them: a register
// that must outlive the run is a column with a lane for every world, and the others are shared by all tiles.
// A block is a run of columns, `stride` bytes apart.

/** A tile is a whole number of cache lines wide. */
export const LINE_WORDS = 16;
/** The width of the one tile in which missions are played and tallied. */
export const TALLY_WORLDS = 64;
/** Set in an operand that is a column, and only where there are many worlds. */
export const COLUMN_FLAG = 1;

/** The words of a machine's header. */
export const HEADER_CODE = 0;
export const HEADER_TEXTS = 1;
export const HEADER_STRIDE = 2;
/** Room for the items of lists, and for the characters of a string, while they are written out. */
export const HEADER_ITEMS = 3;
export const HEADER_CHARS = 4;
export const HEADER_END = 5;
/** Two words: a 64-bit float. */
export const HEADER_STEP_SECONDS = 6;
export const HEADER_TILE_BYTES = 8;
export const HEADER_WORDS = 16;

/** An instruction is its opcode, the operand that takes its result, then its operands and plain numbers. */
export const INSTRUCTION_WORDS = 8;

/** A program has two parts, each with its end. The first is for what is alike in all worlds, and runs in one lane. */
export const OP_END = 0;
export const OP_ADD = 1;
export const OP_SUBTRACT = 2;
export const OP_MULTIPLY = 3;
/** 0 where the divisor is. */
export const OP_DIVIDE = 4;
/** `b < a ? b : a`, and likewise `a < b ? b : a`. */
export const OP_MIN = 5;
export const OP_MAX = 6;
export const OP_FLOOR = 7;
export const OP_CEIL = 8;
export const OP_TRUNCATE = 9;
export const OP_ABS = 10;
export const OP_LESS = 11;
export const OP_AT_MOST = 12;
export const OP_EQUAL = 13;
export const OP_AND = 14;
export const OP_OR = 15;
/** a and not b. */
export const OP_UNLESS = 16;
/** mask, then, else. */
export const OP_SELECT = 17;
/** a, b, then, else: a comparison and its selection in one. */
export const OP_SELECT_LESS = 18;
export const OP_SELECT_AT_MOST = 19;
export const OP_SELECT_EQUAL = 20;
export const OP_COPY = 21;
/** The number of the step. */
export const OP_NOW = 22;
/** seed; key, 1 if each step draws anew. From 0 up to 1. */
export const OP_RANDOM = 23;
/** The first lane, in every lane. */
export const OP_SPREAD = 24;

// These work a lane at a time. A first operand named `where` is a mask: other lanes give 0 and keep their state.
export const OP_MODULO = 25;
export const OP_POWER = 26;
/** A count of steps in seconds, rounded once. */
export const OP_SECONDS = 27;
/** text, literal. Whether the string is the literal, or the list has it, in any letter case. */
export const OP_HAS = 28;
/** where, text, block; capacity. Copies the string into the block, and gives whether that changed it. */
export const OP_HOLD = 29;
/** where, input, seconds, block; capacity. The input with its edges delayed. */
export const OP_DELAY = 30;
/** amount, seconds, block; capacity. The sum of the amounts over that time. */
export const OP_WINDOW = 31;
/** where, index, step, seed; key, count. What a shuffle made at that step puts at the index. */
export const OP_SHUFFLE = 32;
/** where, weights, count, block, seed; key. Draws from a list into the block. */
export const OP_CHOOSE = 33;

/** `OP_WINDOW` tallies in buckets this long. */
export const BUCKET_SECONDS = 2;
/** The block of `OP_DELAY` is the last input, the output, the queue's head and length, then the queue. */
export const DELAY_FIELDS = 4;

/**
 * A text is a recipe, so joining and concatenating cost nothing until the result is read: its kind and three
 * words. It refers only to texts before it. A character is a UTF-16 unit, with its lower case in the high half.
 */
export const TEXT_WORDS = 4;
/** Address and count of its characters. */
export const TEXT_LITERAL = 0;
/** The operand with the number. */
export const TEXT_WHOLE = 1;
export const TEXT_DECIMAL = 2;
/** The operands with the list and the separator. */
export const TEXT_JOINED = 3;
/** A block of a length and characters, and its capacity. */
export const TEXT_HELD = 4;
/** Address and count of the operands with its parts. This and later kinds are lists. */
export const TEXT_LIST = 5;
/** A block of a length and strings, and its capacity. */
export const TEXT_CHOSEN = 6;
/** Only for `OP_CHOOSE`: address and count of operands, which are the list and then pairs of name and weight. */
export const TEXT_WEIGHTS = 7;

/** Numbers are written as if they lay within this, in at most this many characters. */
export const LARGEST_WRITTEN = 1e15;
export const NUMBER_CHARS = 26;

/** What is tallied for one value over one interval: least, most, sum and sum of squares, as 64-bit floats. */
export const TALLY_FIELDS = 4;
/** Set in the address of a column whose first lane stands for all. */
export const ALIKE_FLAG = 1;
