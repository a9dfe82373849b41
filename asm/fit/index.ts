import {
  ITEM_HEIGHT_SHIFT,
  ITEM_SIDE_MASK,
  ITEM_TURNS,
  NO_FIT,
  POSITION_ROTATED,
  POSITION_Y_SHIFT,
} from "./layout";
import { take } from "./rows";
import { search } from "./search";

export { fitsAt } from "./rows";
export { firstFitSmall } from "./small";

/** The first position for an item. It is turned only if it fits nowhere as it is. */
export function firstFit(grid: usize, gridWidth: i32, gridHeight: i32, item: i32): i32 {
  const width = item & ITEM_SIDE_MASK;
  const height = (item >> ITEM_HEIGHT_SHIFT) & ITEM_SIDE_MASK;
  const position = search(grid, gridWidth, gridHeight, width, height);
  if (position != NO_FIT || !(item & ITEM_TURNS) || width == height) return position;
  return search(grid, gridWidth, gridHeight, height, width) | POSITION_ROTATED;
}

/** Places each item in turn at its first fit, and overwrites it with its position. */
export function fitInTurn(grid: usize, gridWidth: i32, gridHeight: i32, items: usize, count: i32): void {
  for (let at = items; at < items + (count << 2); at += 4) {
    const item = load<i32>(at);
    const position = firstFit(grid, gridWidth, gridHeight, item);
    store<i32>(at, position);
    if (position == NO_FIT) continue;
    const width = item & ITEM_SIDE_MASK;
    const height = (item >> ITEM_HEIGHT_SHIFT) & ITEM_SIDE_MASK;
    const rotated = position & POSITION_ROTATED;
    const y = (position >> POSITION_Y_SHIFT) & 255;
    take(grid, gridWidth, position & 255, y, rotated ? height : width, rotated ? width : height);
  }
}
