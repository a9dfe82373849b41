import { html, type TemplateResult } from "lit";
import type { InventoryClient, InventoryView, ItemLook, OfferView } from "../../client.js";
import { icon } from "../base/icons.js";
import type { Words } from "../base/words.js";
import { pictureOf, type Scene } from "./scene.js";
import { art, rarityRank, stackName } from "./tile.js";

/** The inventory that pays and receives: the player's own, or else the first that they may fill. */
function customerOf({ open }: InventoryClient): InventoryView | undefined {
  const fillable = open.filter(({ shop, ground, access }) => !shop && !ground && access === "full");
  return fillable.find(({ own }) => own) ?? fillable[0];
}

function countIn(inventories: InventoryClient, view: InventoryView | undefined, name: string): number {
  if (!view || view.sealed) return 0;
  return view.items.reduce(
    (sum, item) =>
      sum +
      (item.name === name ? item.count : 0) +
      (item.bag ? countIn(inventories, inventories.get(item.id), name) : 0),
    0,
  );
}

function money(scene: Scene, currency: ItemLook, amount: number): TemplateResult {
  const picture = pictureOf(scene, currency);
  return html`<span class="money">
    ${picture ? html`<img src=${picture} alt="" />` : icon("coin")}${scene.words.number(amount)}
  </span>`;
}

function terms(
  words: Words,
  { qualified, jobs = {}, licences = [], items = [], stock, sell, buy }: OfferView,
): string {
  const job = words.list(Object.keys(jobs), "disjunction");
  const needs = [
    ...(qualified ? [] : [job, ...licences]),
    ...items.map((item) => stackName(words, item, item.count)),
  ];
  const names = words.list(needs.filter(Boolean));
  const left = stock ? words.say("shop.stock", { count: stock }) : words.say("shop.soldOut");
  return [
    stock !== undefined && buy !== undefined && left,
    sell !== undefined && words.say("shop.pays", { price: sell }),
    names && words.say("shop.needs", { names }),
  ]
    .filter(Boolean)
    .join(" · ");
}

function buyButton(scene: Scene, view: InventoryView, offer: OfferView, funds: number): unknown {
  if (offer.buy === undefined) return undefined;
  const { words, inventories, element, desk } = scene;
  const { currency } = view.shop!;
  const count = Number(desk.quantities.get(view.id) || 1);
  const price = offer.buy * count;
  const likely =
    offer.qualified && price <= funds && count <= (offer.stock ?? Infinity) && view.access === "full";
  const buy = (): unknown =>
    element.ask(inventories.buy(view.id, offer, customerOf(inventories)?.id ?? "", count), view.id);

  return html`<button class=${likely ? "primary" : "unlikely"} @click=${buy}>
    ${words.say("shop.buy")}
    <span class="unseen">${stackName(words, offer, count)},</span> ${money(scene, currency, price)}
    <span class="unseen">${currency.label}</span>
  </button>`;
}

/** A shop's offers, and what the player has to spend. */
export function shop(scene: Scene, view: InventoryView): TemplateResult | undefined {
  if (!view.shop) return undefined;
  const { words, inventories, element, desk } = scene;
  const { currency, offers } = view.shop;
  const funds = view.shop.balance ?? countIn(inventories, customerOf(inventories), currency.name);
  const row = (offer: OfferView): TemplateResult =>
    html`<li class="offer" title=${offer.description ?? ""}>
      <span class="socket"><span class="face rarity-${rarityRank(offer)}">${art(scene, offer)}</span></span>
      <span class="what"><b>${offer.label}</b> <span class="muted">${terms(words, offer)}</span></span>
      ${buyButton(scene, view, offer, funds)}
    </li>`;
  const onQuantity = (event: Event): void => {
    desk.quantities.set(view.id, (event.target as HTMLInputElement).value);
    element.requestUpdate();
  };
  const buys = offers.some(({ sell }) => sell !== undefined);
  return html`<div class="shop">
    <ul tabindex="0" aria-label=${words.say("inventory.shop")}>
      ${offers.map(row)}
    </ul>
    <div class="till">
      <label class="muted">
        ${words.say("shop.quantity")}
        <input class="field" type="number" min="1" value="1" @input=${onQuantity} />
      </label>
      <span class="funds"
        ><span class="muted clipped"
          >${view.shop.balance === undefined ? currency.label : words.say("shop.account")}</span
        >${money(scene, currency, funds)}</span
      >
    </div>
    ${buys ? html`<p class="counter muted">${words.say("shop.dropToSell")}</p>` : ""}
  </div>`;
}
