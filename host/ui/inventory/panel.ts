import { html, nothing, type TemplateResult } from "lit";
import type { InventoryView } from "../../client.js";
import { icon, iconButton } from "../base/icons.js";
import { vars } from "../base/looks.js";
import type { Words } from "../base/words.js";
import { contents } from "./board.js";
import { titleOf } from "./drop.js";
import { sizeOf } from "./layout.js";
import type { Scene } from "./scene.js";
import { shop } from "./shop.js";

const NEARLY_FULL = 0.85;

function accessBadge(words: Words, { access, takesLeft }: InventoryView): TemplateResult | undefined {
  if (access === "full") return undefined;
  const take = takesLeft === undefined ? "inventory.takeOnly" : "inventory.takesLeft";
  const text = words.say(access === "view" ? "inventory.readOnly" : take, { count: takesLeft ?? 0 });
  return html`<span class="badge warning">${text}</span>`;
}

function load(words: Words, { weight, maxWeight: max }: InventoryView): TemplateResult | undefined {
  if (max === undefined && weight === 0) return undefined;
  const share = max ? weight / max : 1;
  const tone = share >= 1 ? "error" : share >= NEARLY_FULL ? "warning" : "neutral";
  const text = words.say(max === undefined ? "inventory.weightValue" : "inventory.weightOf", {
    weight,
    max: max ?? 0,
  });
  return html`<p class="load muted">
    ${icon("weight")}<span class="unseen">${words.say("inventory.weight")}</span>
    ${max === undefined ? "" : html`<span class="meter ${tone}" ${vars({ share })}></span>`} ${text}
  </p>`;
}

function closeButton({ words, element, inventories, desk, hand }: Scene, view: InventoryView): unknown {
  const { id, parent, closable } = view;
  if (parent === undefined && !closable) return undefined;
  const close = (event: Event): unknown => {
    if (parent === undefined) return element.ask(inventories.close(id), id);
    desk.openBags.delete(id);
    element.requestUpdate();
    return (event as MouseEvent).detail === 0 && hand.focus(id, parent);
  };
  return iconButton("close", words.say("inventory.close", { name: titleOf(view, words) }), close);
}

export function panel(scene: Scene, view: InventoryView): TemplateResult {
  const { words, element, inventories, drop } = scene;
  const title = titleOf(view, words);
  const { columns } = sizeOf(view);
  const isAimedAt = drop?.spot.view === view.id && !drop.spot.cell && drop.spot.equip === undefined;
  const tidy = html`<button class="tidy" @click=${() => element.ask(inventories.tidy(view.id), view.id)}>
    ${icon("tidy")} ${words.say("inventory.tidy")}
  </button>`;
  return html`<div
    class="panel inventory"
    part="panel"
    role="group"
    aria-label=${title}
    tabindex="-1"
    data-inventory=${view.id}
    data-access=${view.access}
    data-effect=${isAimedAt ? drop.effect : nothing}
    ${vars({ columns: columns || 1 })}
  >
    <div class="head">
      ${view.parent === undefined ? "" : icon("bag")}
      <h2 class="clipped">${title}</h2>
      ${accessBadge(words, view)} ${view.access === "full" && columns > 0 ? tidy : ""}
      ${closeButton(scene, view)}
    </div>
    <div class="body">${shop(scene, view)} ${contents(scene, view)} ${load(words, view)}</div>
    ${element.refusalAt(view.id)}
  </div>`;
}
