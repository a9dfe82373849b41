import { html, type TemplateResult } from "lit";
import { defaultLabels } from "../base/labels.js";
import type { ItemLook, ItemView } from "../../client.js";
import { icon } from "../base/icons.js";
import { vars } from "../base/looks.js";
import type { Words } from "../base/words.js";
import type { Box } from "./layout.js";
import { pictureOf, type Scene } from "./scene.js";

const RARITIES = [1, 2, 3, 4, 5] as const;

/** From 1 to 5, for a number or for the usual names. */
export function rarityRank({ rarity }: ItemLook): number | undefined {
  if (typeof rarity === "number") return Math.min(5, Math.max(1, Math.round(rarity)));
  const name = rarity?.toLowerCase();
  return RARITIES.find((rank) => name === defaultLabels[`rarity.${rank}`].toLowerCase());
}

export function qualityMeter(quality: number): TemplateResult {
  const tone = quality > 50 ? "success" : quality > 20 ? "warning" : "error";
  return html`<span class="meter quality ${tone}" ${vars({ share: quality / 100 })}></span>`;
}

export function stackName(
  words: Words,
  { label: name }: { label: string },
  count: number,
  written = words.number(count),
): string {
  return count > 1 ? words.say("item.stack", { name, count: written }) : name;
}

/** The picture; or else the label, small enough for its longest word. */
export function art(scene: Scene, look: ItemLook, rotated = false): TemplateResult {
  const picture = pictureOf(scene, look);
  const letters = Math.max(1, ...look.label.split(/\s/).map((word) => word.length));
  return picture
    ? html`<img class=${rotated ? "rotated" : ""} src=${picture} alt="" draggable="false" />`
    : html`<span class="name" aria-hidden="true" ${vars({ letters })}>${look.label}</span>`;
}

export function face(scene: Scene, item: ItemView, count: number, rotated: boolean): TemplateResult {
  const { quality, locked, bag, defined } = item;
  return html`<span class="face rarity-${rarityRank(item)} ${defined ? "" : "undefined"}">
    ${art(scene, item, rotated)}
    <span class="marks">${locked ? icon("lock") : ""}${bag ? icon("bag") : ""}</span>
    ${count > 1 ? html`<span class="count">${scene.words.brief(count)}</span>` : ""}
    ${quality === undefined ? "" : qualityMeter(quality)}
  </span>`;
}

/** A stack, on a board if it has a `box`. The element that it is in listens for its events. */
export function tile(scene: Scene, item: ItemView, isTabStop: boolean, box?: Box): TemplateResult {
  const { carry } = scene.hand;
  const lifted = carry?.item.id === item.id ? carry.count : 0;
  const shown = item.count - lifted || item.count;
  return html`<div
    class="tile ${lifted === item.count ? "lifted" : ""}"
    role="button"
    data-item=${item.id}
    tabindex=${isTabStop ? 0 : -1}
    aria-label=${stackName(scene.words, item, shown, scene.words.brief(shown))}
    aria-describedby="tooltip help"
    aria-haspopup="dialog"
    aria-expanded=${scene.selected === item.id}
    ${vars({ width: 1, height: 1, ...box })}
  >
    ${face(scene, item, shown, item.at.rotated ?? false)}
  </div>`;
}
