/** The card beside a stack: a tooltip, or with the stack's actions a small dialog. */
import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { ItemView } from "../../client.js";
import { note } from "../base/icons.js";
import type { Words } from "../base/words.js";
import { type Deed, deedsFor } from "./deeds.js";
import { clamp } from "./layout.js";
import type { Scene } from "./scene.js";
import { qualityMeter, rarityRank, stackName } from "./tile.js";

export interface CardActions {
  /** How many to split off, as typed. */
  readonly amount: string;
  setAmount(amount: string): void;
  perform(deed: Deed, event: MouseEvent): void;
  pickUp(event: MouseEvent, count?: number): void;
}

/** Metadata that is shown in another way. */
const LOOK_FIELDS = new Set(["label", "description", "image", "weight"]);
const METADATA_ROWS = 8;
const METADATA_CHARS = 80;
const GAP_PIXELS = 6;

function facts(words: Words, item: ItemView): [name: string, value: unknown][] {
  const { weight, count, quality, expiresInMs, price, metadata } = item;
  const rows: [string, unknown][] = [];
  if (weight > 0)
    rows.push([
      words.say("inventory.weight"),
      words.say("inventory.weightValue", { weight: weight * count }),
    ]);
  if (price !== undefined) rows.push([words.say("item.price"), words.number(price * count)]);
  if (quality !== undefined) {
    const name = words.say(expiresInMs === undefined ? "item.durability" : "item.freshness");
    rows.push([name, html`${qualityMeter(quality)}${words.number(quality / 100, { style: "percent" })}`]);
  }
  if (expiresInMs) rows.push([words.say("item.spoils"), words.duration(expiresInMs)]);
  const plain = Object.entries(metadata).filter(
    ([key, value]) => !LOOK_FIELDS.has(key) && typeof value !== "object",
  );
  for (const [key, value] of plain.slice(0, METADATA_ROWS)) {
    rows.push([key.slice(0, METADATA_CHARS), String(value).slice(0, METADATA_CHARS)]);
  }
  return rows;
}

function description({ words }: Scene, item: ItemView): TemplateResult {
  const rank = rarityRank(item);
  const rarity =
    item.rarity !== undefined && words.translate(`rarity.${rank ?? item.rarity}`, String(item.rarity));
  const kinds = [rarity, item.category, item.locked && words.say("item.locked")].filter(Boolean).join(" · ");
  const rows = facts(words, item).map(
    ([name, value]) =>
      html`<dt>${name}</dt>
        <dd>${value}</dd>`,
  );
  return html`<div class="title rarity-${rank}">
      <b>${stackName(words, item, item.count)}</b>
      ${kinds ? html`<p class="caption">${kinds}</p>` : ""}
    </div>
    ${item.description ? html`<p class="muted">${item.description}</p>` : ""}
    ${item.defined ? "" : note("warning", words.say("item.undefined"))}
    ${rows.length > 0 ? html`<dl>${rows}</dl>` : ""}`;
}

function splitter(
  { words }: Scene,
  item: ItemView,
  { amount, setAmount, pickUp }: CardActions,
): TemplateResult {
  const most = item.count - 1;
  const field = (type: string): TemplateResult =>
    html`<input
      class=${type === "number" ? "field" : ""}
      type=${type}
      aria-label=${words.say("item.amount")}
      min="1"
      max=${most}
      .value=${live(amount)}
      @input=${(event: Event) => setAmount((event.target as HTMLInputElement).value)}
    />`;
  const split = (event: MouseEvent): void =>
    pickUp(event, 1 + clamp(Math.round(Number(amount)) - 1, most - 1));
  return html`<form class="splitter" novalidate @submit=${(event: Event) => event.preventDefault()}>
    ${field("range")} ${field("number")}
    <button @click=${split}>${words.say("item.split")}</button>
  </form>`;
}

export function tooltip(scene: Scene, item: ItemView): TemplateResult {
  return html`<div id="tooltip" class="card panel" part="panel" popover="manual" role="tooltip">
    ${description(scene, item)}
  </div>`;
}

export function actionCard(scene: Scene, item: ItemView, actions: CardActions): TemplateResult {
  const movable = scene.inventories.get(item.inventory)!.access !== "view";
  const button = (deed: Deed, at: number): TemplateResult =>
    html`<button
      class=${at === 0 && deed.name !== "lock" && deed.name !== "rotate" ? "primary" : ""}
      @click=${(event: MouseEvent) => actions.perform(deed, event)}
    >
      <span class="clipped">${deed.label}</span>
    </button>`;
  const move = html`<button @click=${(event: MouseEvent) => actions.pickUp(event)}>
    ${scene.words.say("item.move")}
  </button>`;
  return html`<div
    class="card panel"
    part="panel"
    popover="manual"
    role="dialog"
    aria-label=${item.label}
    tabindex="-1"
  >
    ${description(scene, item)}
    <div class="deeds">${deedsFor(scene, item).map(button)} ${movable ? move : ""}</div>
    ${movable && item.count > 1 ? splitter(scene, item, actions) : ""}
  </div>`;
}

/** Beside the tile where there is room, or else below or above it; always on the screen. */
export function placeCard(card: HTMLElement, tile: HTMLElement): void {
  const { left, right, top, bottom } = tile.getBoundingClientRect();
  const lastX = document.documentElement.clientWidth - card.offsetWidth - GAP_PIXELS;
  const lastY = innerHeight - card.offsetHeight - GAP_PIXELS;
  const beside = [right + GAP_PIXELS, left - GAP_PIXELS - card.offsetWidth].find((x) => x >= 0 && x <= lastX);
  const clear = bottom + GAP_PIXELS <= lastY ? bottom + GAP_PIXELS : top - GAP_PIXELS - card.offsetHeight;
  const [x, y] = beside === undefined ? [left, clear] : [beside, top];
  card.style.translate = `${Math.round(clamp(x, lastX))}px ${Math.round(clamp(y, lastY))}px`;
}
