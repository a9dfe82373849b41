/** Slots are drawn as a grid of single cells, so that one board serves both kinds of inventory. */
import type { InventoryView, ItemPosition, ItemView } from "../../client.js";
import { across, down } from "../../features/inventory/position.js";

export interface Cell {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Cell {
  readonly width: number;
  readonly height: number;
}

/** Slots to a row, by preference. The first that leaves no short row is taken. */
const ROW_LENGTHS = [8, 6, 5, 7, 4];

export function sizeOf({ grid, slots = 0 }: InventoryView): { columns: number; rows: number } {
  if (grid) return { columns: grid[0], rows: grid[1] };
  const even = ROW_LENGTHS.find((length) => slots % length === 0 && slots / length <= length + 1);
  const columns = slots <= ROW_LENGTHS[0]! ? slots : (even ?? ROW_LENGTHS[0]!);
  return { columns, rows: columns && Math.ceil(slots / columns) };
}

/** The cells that an item covers at a position, if that is on the board. */
export function boxOf(view: InventoryView, item: ItemView, at = item.at): Box | undefined {
  if (at.x !== undefined) return { x: at.x, y: at.y!, width: across(item, at), height: down(item, at) };
  if (at.slot === undefined) return undefined;
  const { columns } = sizeOf(view);
  return { x: at.slot % columns, y: Math.floor(at.slot / columns), width: 1, height: 1 };
}

export function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

/** The position nearest to a top left cell at which the item lies inside the board. */
export function positionNear(view: InventoryView, item: ItemView, cell: Cell, turned: boolean): ItemPosition {
  const { columns, rows } = sizeOf(view);
  if (!view.grid) {
    return { slot: clamp(clamp(cell.y, rows - 1) * columns + clamp(cell.x, columns - 1), view.slots! - 1) };
  }
  const at = { rotated: turned && view.rotate };
  return { x: clamp(cell.x, columns - across(item, at)), y: clamp(cell.y, rows - down(item, at)), ...at };
}

export function itemAt(view: InventoryView, { x, y }: Cell): ItemView | undefined {
  return view.items.find((item) => {
    const box = boxOf(view, item);
    return box && x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
  });
}

/** The cell under a point, in an element that is divided evenly. */
export function cellAt(element: Element, point: Cell, columns: number, rows: number): Cell {
  const { left, top, width, height } = element.getBoundingClientRect();
  return {
    x: clamp(Math.floor(((point.x - left) / width) * columns), columns - 1),
    y: clamp(Math.floor(((point.y - top) / height) * rows), rows - 1),
  };
}
