import type { Carry } from "./hand.js";
import type { Spot } from "./drop.js";
import { boxOf, type Cell, positionNear } from "./layout.js";
import { spotOf } from "./zones.js";

export const ARROWS: Readonly<Record<string, Cell>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The key marked R, or the one in its place where the keyboard is not Latin. */
export function isRotateKey({ key, code, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return !(ctrlKey || metaKey || altKey) && (key.toLowerCase() === "r" || code === "KeyR");
}

/** The next tile in a direction. One that is straight ahead goes before a nearer one to the side. */
export function tileTowards(from: HTMLElement, { x, y }: Cell): HTMLElement | undefined {
  const here = from.getBoundingClientRect();
  const costOf = (tile: HTMLElement): number => {
    const there = tile.getBoundingClientRect();
    const [left, right] = [here.left - there.right, there.left - here.right];
    const [above, below] = [here.top - there.bottom, there.top - here.bottom];
    const ahead = x ? (x > 0 ? right : left) : y > 0 ? below : above;
    const aside = Math.max(0, 1 + (x ? Math.max(above, below) : Math.max(left, right)));
    const offset = Math.abs(x ? there.top - here.top : there.left - here.left);
    return ahead < -1 ? Infinity : ahead + 4 * aside + offset / 10;
  };
  const tiles = (from.getRootNode() as ShadowRoot).querySelectorAll<HTMLElement>("[data-item]");
  const costs = [...tiles]
    .map((tile) => ({ tile, cost: costOf(tile) }))
    .filter(({ cost }) => cost < Infinity);
  return costs.sort((a, b) => a.cost - b.cost)[0]?.tile;
}

function step(carry: Carry, { x, y }: Cell): Spot | undefined {
  const { spot, item, rotated, hand } = carry;
  const view = spot && hand.inventories.get(spot.view);
  if (!view || !spot.cell) return nextZone(carry, x + y);
  const inside = (cell: Cell): Cell => boxOf(view, item, positionNear(view, item, cell, rotated))!;
  const from = inside(spot.cell);
  return { view: view.id, cell: inside({ x: from.x + x, y: from.y + y }) };
}

function nextZone({ hand, spot, item }: Carry, direction: number): Spot | undefined {
  const spots = hand
    .findAll(".board, [data-equip], .shop")
    .map((zone) => spotOf(zone, { x: 0, y: 0 }))
    .filter(({ equip }) => equip === undefined || item.equip.includes(equip));
  const at = spots.findIndex(
    ({ view, equip, cell }) => view === spot?.view && equip === spot.equip && !cell === !spot.cell,
  );
  return spots.at((at + direction) % spots.length);
}

async function aim(carry: Carry, spot: Spot | undefined): Promise<void> {
  carry.pointer = undefined;
  carry.aim(spot);
  carry.hand.redraw();
  await carry.owner.updateComplete;
  carry.hand.findAll("[data-effect]")[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function commandFor(carry: Carry, event: KeyboardEvent): (() => unknown) | undefined {
  const { key, repeat, shiftKey } = event;
  if (key === "Escape") return () => carry.cancel();
  if (isRotateKey(event)) return () => repeat || carry.rotate();
  if (carry.isDragged) return undefined;
  if (Object.hasOwn(ARROWS, key)) return () => aim(carry, step(carry, ARROWS[key]!));
  if (key === "Tab") return () => aim(carry, nextZone(carry, shiftKey ? -1 : 1));
  return key === "Enter" || key === " " ? () => repeat || carry.letGo() : undefined;
}

/** While a stack is carried, its keys are taken before the page and the game see them. */
export function steerByKeys(carry: Carry): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    const command = commandFor(carry, event);
    if (!command) return;
    // The game may have hidden the inventory meanwhile.
    if (carry.owner.getClientRects().length === 0) return carry.cancel();
    event.preventDefault();
    event.stopPropagation();
    command();
  };
  window.addEventListener("keydown", onKeyDown, { signal: carry.signal, capture: true });
}
