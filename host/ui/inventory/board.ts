import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { InventoryView, ItemView } from "../../client.js";
import { vars } from "../base/looks.js";
import { type Box, boxOf, cellAt, sizeOf } from "./layout.js";
import type { Scene } from "./scene.js";
import { face, tile } from "./tile.js";

/** More than fit in view. A board that holds more draws those around what is scrolled to. */
const DRAWN_STACKS = 600;
const DRAWN_OVERFLOW = 48;

interface Placed {
  item: ItemView;
  box: Box;
}

function placedNearView({ desk }: Scene, view: InventoryView): Placed[] {
  const placed = view.items.flatMap((item) => {
    const box = boxOf(view, item);
    return box ? [{ item, box }] : [];
  });
  if (placed.length <= DRAWN_STACKS) return placed;
  const { x, y } = desk.middles.get(view.id) ?? { x: 0, y: 0 };
  const distance = ({ box }: Placed): number =>
    Math.max(box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height);
  return placed.sort((a, b) => distance(a) - distance(b)).slice(0, DRAWN_STACKS);
}

function noteScroll({ desk, element }: Scene, view: InventoryView, scroller: Element): void {
  if (view.items.length <= DRAWN_STACKS) return;
  const { left, top, width, height } = scroller.getBoundingClientRect();
  const { columns, rows } = sizeOf(view);
  const middle = { x: left + width / 2, y: top + height / 2 };
  desk.middles.set(view.id, cellAt(scroller.firstElementChild!, middle, columns, rows));
  element.requestUpdate();
}

/** A full board has nothing but tiles to swipe on, so where it scrolls, a drag must start across that way. */
export function letSwipesScroll(scroller: HTMLElement): void {
  const ways = [
    scroller.scrollWidth > scroller.clientWidth ? "pan-x" : "",
    scroller.scrollHeight > scroller.clientHeight ? "pan-y" : "",
  ];
  scroller.style.setProperty("--swipes", ways.join(" ").trim());
}

/** Where the carried stack would lie. Without a pointer to follow, the stack itself is shown there. */
function footprint(scene: Scene, view: InventoryView): TemplateResult | undefined {
  const { drop, hand } = scene;
  if (!hand.carry || !drop?.box || drop.spot.view !== view.id) return undefined;
  const { item, count, rotated, pointer } = hand.carry;
  const turned = rotated && view.grid !== undefined && view.rotate;
  return html`<div class="footprint" data-effect=${drop.effect} ${vars({ ...drop.box })}>
    ${pointer || drop.joins ? "" : face(scene, item, count, turned)}
  </div>`;
}

function board(scene: Scene, view: InventoryView, placed: Placed[], tabStop: string | undefined): unknown {
  const { columns, rows } = sizeOf(view);
  if (rows === 0) return undefined;
  const lacking = view.grid ? 0 : columns * rows - view.slots!;
  // In an order that moving does not change, a tile keeps its focus and glides to its new place.
  const byId = [...placed].sort((a, b) => (a.item.id < b.item.id ? -1 : 1));
  return html`<div class="well">
    <div
      class="scroller"
      tabindex=${placed.length === 0 ? 0 : nothing}
      @scroll=${(event: Event) => noteScroll(scene, view, event.target as Element)}
    >
      <div class="board" ${vars({ rows, lacking })}>
        ${repeat(
          byId,
          ({ item }) => item.id,
          ({ item, box }) => tile(scene, item, item.id === tabStop, box),
        )}
        ${footprint(scene, view)}
      </div>
    </div>
  </div>`;
}

function equipment(scene: Scene, view: InventoryView, tabStop: string | undefined): unknown {
  if (view.equipment.length === 0) return undefined;
  const { drop, hand, words } = scene;
  const slot = (name: string): TemplateResult => {
    const item = view.items.find(({ at }) => at.equip === name);
    const label = words.translate(`equipment.${name}`, name);
    const isAimedAt = drop?.spot.view === view.id && drop.spot.equip === name;
    return html`<div class="equip" role="group" aria-label=${label} data-equip=${name}>
      <div
        class="socket ${hand.carry?.item.equip.includes(name) ? "inviting" : ""}"
        data-effect=${isAimedAt ? drop.effect : nothing}
      >
        ${item && tile(scene, item, item.id === tabStop)}
      </div>
      <span class="caption clipped">${label}</span>
    </div>`;
  };
  return html`<div class="tray">${view.equipment.map(slot)}</div>`;
}

function overflow(scene: Scene, items: ItemView[], tabStop: string | undefined): unknown {
  if (items.length === 0) return undefined;
  const { words } = scene;
  const count = items.length - DRAWN_OVERFLOW;
  const socket = (item: ItemView): TemplateResult =>
    html`<div class="socket">${tile(scene, item, item.id === tabStop)}</div>`;
  return html`<div class="overflow" role="group" aria-label=${words.say("inventory.overflow")}>
    <p class="caption">${words.say("inventory.overflow")}</p>
    <div class="tray">${repeat(items.slice(0, DRAWN_OVERFLOW), ({ id }) => id, socket)}</div>
    ${count > 0 ? html`<p class="muted">${words.say("inventory.more", { count })}</p>` : ""}
  </div>`;
}

/** Every stack of an inventory: equipped, on its board, and in the overflow. */
export function contents(scene: Scene, view: InventoryView): TemplateResult {
  const placed = placedNearView(scene, view);
  const spilled = view.items.filter(({ at }) => at.overflow);
  const drawn = [
    ...placed.map(({ item }) => item),
    ...view.items.filter(({ at }) => at.equip !== undefined),
    ...spilled.slice(0, DRAWN_OVERFLOW),
  ];
  const tabStop = (drawn.find(({ id }) => id === scene.desk.tabStops.get(view.id)) ?? drawn[0])?.id;
  return html`${equipment(scene, view, tabStop)} ${board(scene, view, placed, tabStop)}
  ${overflow(scene, spilled, tabStop)}`;
}
