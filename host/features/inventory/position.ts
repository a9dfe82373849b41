/** A place in an inventory: `slot`, or `x` and `y` in a grid, or a named `equip` slot, or the overflow. */
export interface ItemPosition {
  slot?: number | undefined;
  x?: number | undefined;
  y?: number | undefined;
  /** In a grid: the item's width and height are swapped. */
  rotated?: boolean | undefined;
  equip?: string | undefined;
  overflow?: boolean | undefined;
}

export interface Sized {
  readonly width: number;
  readonly height: number;
}

export interface Placed extends Sized {
  readonly at: ItemPosition;
}

export interface Layout {
  readonly slots?: number | undefined;
  readonly grid?: readonly [number, number] | undefined;
  readonly rotate?: boolean | undefined;
  readonly equipment?: readonly string[] | undefined;
}

export const OVERFLOW: ItemPosition = Object.freeze({ overflow: true });

export const across = ({ width, height }: Sized, at: ItemPosition): number => (at.rotated ? height : width);
export const down = ({ width, height }: Sized, at: ItemPosition): number => (at.rotated ? width : height);

function within(start: number | undefined, length: number, room: number): boolean {
  return Number.isInteger(start) && start! >= 0 && start! + length <= room;
}

/** The position with nothing but the fields that count, or undefined if the item would not lie inside there. */
export function positionIn(layout: Layout, item: Sized, at: ItemPosition): ItemPosition | undefined {
  const { slot, x, y, equip, rotated = false } = at;
  const forms = [slot, x ?? y, equip].filter((field) => field !== undefined);
  if (forms.length !== 1 || at.overflow) return undefined;
  if (equip !== undefined) return layout.equipment?.includes(equip) ? { equip } : undefined;
  if (!layout.grid) return within(slot, 1, layout.slots ?? 0) ? { slot: slot! + 0 } : undefined;
  if (rotated && layout.rotate === false) return undefined;
  const inside = within(x, across(item, at), layout.grid[0]) && within(y, down(item, at), layout.grid[1]);
  return inside ? { x: x! + 0, y: y! + 0, rotated } : undefined;
}

/** Whether `item`, put at `at`, would touch `other`. */
export function overlaps(item: Sized, at: ItemPosition, other: Placed): boolean {
  const there = other.at;
  if (at.equip !== undefined) return at.equip === there.equip;
  if (at.slot !== undefined) return at.slot === there.slot;
  if (at.x === undefined || at.y === undefined || there.x === undefined) return false;
  return (
    at.x < there.x + across(other, there) &&
    there.x < at.x + across(item, at) &&
    at.y < there.y! + down(other, there) &&
    there.y! < at.y + down(item, at)
  );
}

export function samePosition(a: ItemPosition, b: ItemPosition): boolean {
  return a.slot === b.slot && a.x === b.x && a.y === b.y && a.equip === b.equip && a.rotated === b.rotated;
}

function rank({ slot, x, y, overflow }: ItemPosition): number {
  return slot ?? (x === undefined ? (overflow ? 2e6 : 1e6) : y! * 256 + x);
}

/** Row by row, then equipment, then the overflow. */
export function byPosition(a: { at: ItemPosition }, b: { at: ItemPosition }): number {
  return rank(a.at) - rank(b.at);
}

/** The free slots or cells of one container. */
export interface Space {
  isFree(item: Sized, at: ItemPosition): boolean;
  occupy(item: Sized, at: ItemPosition): void;
  firstFree(item: Sized): ItemPosition | undefined;
}
