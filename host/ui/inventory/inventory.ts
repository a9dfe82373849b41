import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { type Client, inventoryOf, type InventoryView, type ItemView } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { letSwipesScroll } from "./board.js";
import { actionCard, placeCard, tooltip } from "./card.js";
import { floatingStyles } from "./floating-styles.js";
import { Gestures } from "./gestures.js";
import { carried, placeGhost, whereabouts } from "./ghost.js";
import { Hand } from "./hand.js";
import { panel } from "./panel.js";
import { panelStyles } from "./panel-styles.js";
import { Desk, type Scene } from "./scene.js";
import { tileStyles } from "./tile-styles.js";

/** `<modyard-inventory>` */
export class InventoryElement extends BaseElement {
  static override properties = { inventories: {}, screen: { type: Boolean }, oneOf: { attribute: false } };
  static override styles = [BaseElement.styles, panelStyles, tileStyles, floatingStyles];

  declare inventories: string | undefined;

  /** It shows nothing unless the player's inventory screen is up. */
  declare screen: boolean | undefined;
  /** In a mod's panel: it shows the first of these that is open, and no other. */
  declare oneOf: readonly string[] | undefined;

  #scene!: Scene;
  #gestures!: Gestures;
  #cardItem: ItemView | undefined;
  #nextPlacing = 0;

  protected override follow(client: Client, signal: AbortSignal): void {
    const inventories = inventoryOf(client);
    const hand = Hand.of(inventories);
    const { words } = this;
    this.#scene = {
      element: this,
      words,
      inventories,
      hand,
      desk: new Desk(),
      drop: undefined,
      selected: undefined,
    };
    this.#gestures = new Gestures(() => this.#scene, signal);
    hand.elements.add(this);
    this.redrawOn(inventories, signal);
    signal.addEventListener("abort", () => {
      hand.elements.delete(this);
      if (hand.carry?.owner === this) hand.carry.cancel();
      cancelAnimationFrame(this.#nextPlacing);
    });
  }

  protected override draw(): TemplateResult {
    const { inventories, hand, desk, words } = this.#scene;
    const gestures = this.#gestures;
    desk.forgetClosed(inventories);
    gestures.selected &&= hand.current(gestures.selected);
    gestures.hovered &&= hand.current(gestures.hovered);
    const scene = (this.#scene = { ...this.#scene, drop: hand.carry?.drop, selected: gestures.selected?.id });
    const carry = hand.carry?.owner === this ? hand.carry : undefined;
    const ids = this.inventories?.trim().split(/\s+/).filter(Boolean) ?? [];
    const roots =
      this.oneOf?.flatMap((id) => inventories.get(id) ?? []).slice(0, 1) ??
      (ids.length > 0 ? [...new Set(ids)].flatMap((id) => inventories.get(id) ?? []) : inventories.open);
    const column = (root: InventoryView): TemplateResult =>
      html`<div class="column">
        ${repeat(
          this.#withOpenBags(root),
          ({ id }) => id,
          (view) => panel(scene, view),
        )}
      </div>`;
    return html`${repeat(this.screen && !inventories.screenShown ? [] : roots, ({ id }) => id, column)}
      ${this.#card()} ${carry && carried(scene, carry)}
      <p id="help" hidden>${words.say("inventory.help")}</p>
      <p class="unseen" role="status">${carry?.byKeys ? whereabouts(scene) : ""}</p>`;
  }

  protected override updated(): void {
    if (!this.isConnected) return;
    for (const floating of this.renderRoot.querySelectorAll<HTMLElement>("[popover]:not(:popover-open)")) {
      floating.showPopover();
    }
    if (this.find(".ghost")) placeGhost(this.#scene.hand.carry!);
    this.#placeCard();
    this.renderRoot.querySelectorAll<HTMLElement>(".scroller").forEach(letSwipesScroll);
  }

  #withOpenBags(view: InventoryView): InventoryView[] {
    const { inventories, desk } = this.#scene;
    const bags = [...desk.openBags].flatMap((id) => inventories.get(id) ?? []);
    return [
      view,
      ...bags.filter(({ parent }) => parent === view.id).flatMap((bag) => this.#withOpenBags(bag)),
    ];
  }

  #card(): TemplateResult | undefined {
    const { selected, hovered } = this.#gestures;
    const item = (this.#cardItem = this.#scene.hand.carry ? undefined : (selected ?? hovered));
    if (!item) return undefined;
    return selected
      ? actionCard(this.#scene, item, this.#gestures.actionsFor(item))
      : tooltip(this.#scene, item);
  }

  /** On every frame, since scrolling inside another shadow tree cannot be heard. */
  #placeCard(): void {
    cancelAnimationFrame(this.#nextPlacing);
    const card = this.find(".card");
    if (!card) return;
    const tile = this.find(`[data-item="${CSS.escape(this.#cardItem!.id)}"]`);
    if (tile?.getClientRects().length) {
      placeCard(card, tile);
      this.#nextPlacing = requestAnimationFrame(() => this.#placeCard());
    } else {
      this.#gestures.selected = this.#gestures.hovered = undefined;
      queueMicrotask(() => this.requestUpdate());
    }
  }
}
