/** What is shown of a stack while it is carried. It is in the top layer, where no box of the game's can clip it. */
import { html, type TemplateResult } from "lit";
import { keepFocus } from "../base/focus.js";
import { icon } from "../base/icons.js";
import { vars } from "../base/looks.js";
import type { Carry } from "./hand.js";
import { titleOf } from "./drop.js";
import { sizeOf } from "./layout.js";
import type { Scene } from "./scene.js";
import { face, stackName } from "./tile.js";

/** Sizes the ghost like the cells beneath it. It follows the pointer without a redraw. */
export function placeGhost({ owner, pointer, spot, hand, item }: Carry): void {
  const ghost = owner.find(".ghost");
  if (!ghost || !pointer) return;
  const view = hand.inventories.get(spot?.cell ? spot.view : item.inventory);
  const [board] = view ? hand.findAll(`[data-inventory="${CSS.escape(view.id)}"] .board`) : [];
  if (board)
    ghost.style.setProperty("--cell", `${board.getBoundingClientRect().width / sizeOf(view!).columns}px`);
  ghost.style.translate = `${pointer.x}px ${pointer.y}px`;
}

function ghost(scene: Scene, { item, count, rotated, grip, spot }: Carry): TemplateResult {
  const { drop, inventories } = scene;
  const view = inventories.get(spot?.view ?? item.inventory);
  const isWhole = view?.grid !== undefined && spot?.equip === undefined;
  const turned = isWhole && rotated && view.rotate;
  const [width, height] = turned ? [item.height, item.width] : [item.width, item.height];
  return html`<div
    class="ghost"
    popover="manual"
    aria-hidden="true"
    ${vars(isWhole ? { ...grip, width, height } : { x: 0, y: 0, width: 1, height: 1 })}
  >
    ${face(scene, item, count, turned)}
    ${drop?.hint ? html`<span class="hint ${drop.effect === "refused" ? "error" : "success"}">${drop.hint}</span>` : ""}
  </div>`;
}

function toolbar({ words, drop }: Scene, carry: Carry): TemplateResult {
  const name = stackName(words, carry.item, carry.count);
  const rotate = html`<button @click=${() => carry.rotate()}>
    ${icon("rotate")} ${words.say("item.rotate")}
  </button>`;
  return html`<div class="carrying panel" part="panel" popover="manual" @mousedown=${keepFocus}>
    <p>
      <b>${(!carry.pointer && drop?.hint) || words.say("inventory.carrying", { name })}</b>
      ${carry.byKeys ? html`<span class="muted">${words.say("inventory.carryingKeys")}</span>` : ""}
    </p>
    ${carry.canRotate ? rotate : ""}
    <button @click=${() => carry.cancel()}>${words.say("cancel")}</button>
  </div>`;
}

export function carried(scene: Scene, carry: Carry): TemplateResult {
  return html`${carry.pointer && ghost(scene, carry)} ${carry.isDragged ? "" : toolbar(scene, carry)}`;
}

/** For a screen reader: where the stack is, and what would come of dropping it. */
export function whereabouts({ words, drop, inventories }: Scene): string {
  const view = drop && inventories.get(drop.spot.view);
  if (!view) return "";
  const { box, spot, hint = "" } = drop;
  const name =
    spot.equip === undefined ? titleOf(view, words) : words.translate(`equipment.${spot.equip}`, spot.equip);
  return `${box ? words.say("inventory.cell", { name, x: box.x + 1, y: box.y + 1 }) : name}. ${hint}`;
}
