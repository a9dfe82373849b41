export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  /** An item's index. Taken cells have none. */
  label?: string;
}

const [UP, RIGHT, DOWN, LEFT] = [1, 2, 4, 8];
/** By the sum of the directions in which lines leave a character. */
const JUNCTIONS = " ╵╶└╷│┌├╴┘─┴┐┤┬┼";

const FREE = "·";
const TAKEN = "#";

const MOST_ROWS = 100;

/** Draws boxes in a grid, with cells as large as `columns` allow, up to four characters by two. */
export function drawLayout(width: number, height: number, boxes: readonly Box[], columns: number): string[] {
  const fitting = Math.min(4, (columns - 1) / width, (MOST_ROWS * 2) / height);
  const scale = fitting >= 4 ? 4 : Math.min(2, fitting);
  const columnOf = (x: number): number => Math.round(x * scale);
  const rowOf = (y: number): number => Math.round((y * scale) / 2);
  const canvas = <Cell>(cell: Cell): Cell[][] =>
    Array.from({ length: rowOf(height) + 1 }, () => Array<Cell>(columnOf(width) + 1).fill(cell));
  const text = canvas(FREE);
  const lines = canvas(0);

  function outline(left: number, top: number, right: number, bottom: number): void {
    for (const row of [top, bottom]) {
      for (let column = left; column < right; column++) {
        lines[row]![column]! |= RIGHT;
        lines[row]![column + 1]! |= LEFT;
      }
    }
    for (const column of [left, right]) {
      for (let row = top; row < bottom; row++) {
        lines[row]![column]! |= DOWN;
        lines[row + 1]![column]! |= UP;
      }
    }
  }

  outline(0, 0, columnOf(width), rowOf(height));
  for (const { x, y, width: across, height: down, label } of boxes) {
    const [left, top, right, bottom] = [columnOf(x), rowOf(y), columnOf(x + across), rowOf(y + down)];
    outline(left, top, right, bottom);
    for (let row = top + 1; row < bottom; row++) text[row]!.fill(label ? " " : TAKEN, left + 1, right);
    if (!label || bottom - top < 2 || right - left <= label.length) continue;
    const start = Math.ceil((left + right - label.length) / 2);
    text[(top + bottom) >> 1]!.splice(start, label.length, ...label);
  }
  return lines.map((row, y) => row.map((sum, x) => (sum ? JUNCTIONS[sum] : text[y]![x])).join(""));
}
