import type { ItemView } from "../../client.js";
import type { CardActions } from "./card.js";
import { Carry } from "./hand.js";
import { type Deed, deedsFor } from "./deeds.js";
import { ARROWS, isRotateKey, steerByKeys, tileTowards } from "./key-steering.js";
import { boxOf, cellAt } from "./layout.js";
import { steerByClick, watchPress } from "./pointer-steering.js";
import type { Scene } from "./scene.js";

/** What a double click does: the first of these that the stack has. */
const MAIN_DEEDS: Deed["name"][] = ["open", "equip", "use", "stow", "transfer"];
const QUICK_DEEDS: Deed["name"][] = ["transfer", "stow"];

const half = ({ count }: ItemView): number => Math.ceil(count / 2);

/** Turns what is done to the tiles of one element into cards, carries and requests. */
export class Gestures {
  /** The stack that has a tooltip, and the one that has its actions shown. */
  hovered: ItemView | undefined;
  selected: ItemView | undefined;

  #amount = "";
  #pressBecameDrag = false;

  constructor(
    private readonly scene: () => Scene,
    private readonly signal: AbortSignal,
  ) {
    const root = scene().element.renderRoot;
    const onTile = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type], item: ItemView, tile: HTMLElement) => unknown,
    ): void =>
      root.addEventListener(type, (event) => this.#ifOnTile(event as HTMLElementEventMap[Type], listener), {
        signal,
      });

    onTile("pointerdown", (event, item, tile) => this.#onPress(event, item, tile));
    // A tile that took the focus would go on to take the game's arrow keys.
    onTile("mousedown", (event) => event.preventDefault());
    onTile("click", (event, item) => this.#onClick(event, item));
    onTile("dblclick", (event, item) => event.shiftKey || this.#performFirst(MAIN_DEEDS, item, false));
    onTile("contextmenu", (event, item) => this.#onContextMenu(event, item));
    onTile("keydown", (event, item, tile) => this.#onKey(event, item, tile));
    onTile("pointerover", ({ pointerType }, item) => pointerType !== "touch" && this.#hover(item));
    onTile("focusin", (_, item) => {
      scene().desk.tabStops.set(item.inventory, item.id);
      this.#hover(item);
    });
    for (const type of ["pointerout", "focusout"])
      root.addEventListener(type, () => this.#hover(undefined), { signal });
    // Focus that moves within one shadow tree is not reported outside it.
    for (const scope of [root, window])
      scope.addEventListener("focusin", (event) => this.#closeUnlessOnCard(event), { signal });
    window.addEventListener("pointerdown", (event) => this.#closeUnlessOnCard(event), {
      signal,
      capture: true,
    });
    window.addEventListener("keydown", (event) => this.#onCardKey(event), { signal, capture: true });
  }

  actionsFor(item: ItemView): CardActions {
    return {
      amount: this.#amount,
      setAmount: (amount) => {
        this.#amount = amount;
        this.scene().element.requestUpdate();
      },
      perform: (deed, { detail }) => void this.#perform(deed, item, detail === 0),
      pickUp: ({ detail }, count) => this.#pickUp(item, count, detail === 0),
    };
  }

  #ifOnTile<Heard extends Event>(
    event: Heard,
    then: (event: Heard, item: ItemView, tile: HTMLElement) => unknown,
  ): void {
    const tile = (event.target as Element).closest<HTMLElement>("[data-item]");
    if (!tile) return;
    const view = this.scene().inventories.get(
      tile.closest<HTMLElement>("[data-inventory]")!.dataset.inventory!,
    );
    const item = view?.items.find(({ id }) => id === tile.dataset.item);
    if (item) then(event, item, tile);
  }

  #hover(item: ItemView | undefined): void {
    if (item === this.hovered) return;
    this.hovered = item;
    this.scene().element.requestUpdate();
  }

  #select(item: ItemView | undefined): void {
    this.selected = item;
    this.hovered = undefined;
    this.#amount = item ? String(half(item)) : "";
    this.scene().element.requestUpdate();
  }

  async #selectByKey(item: ItemView): Promise<void> {
    const { element } = this.scene();
    this.#select(item);
    await element.updateComplete;
    (element.find(".card button") ?? element.find(".card"))?.focus();
  }

  #closeUnlessOnCard(event: Event): void {
    if (this.selected && !event.composedPath().includes(this.scene().element.find(".card")!))
      this.#select(undefined);
  }

  #onPress(event: PointerEvent, item: ItemView, tile: HTMLElement): void {
    const { hand, element, inventories } = this.scene();
    const view = inventories.get(item.inventory)!;
    if (hand.carry || event.button !== 0) return;
    this.#pressBecameDrag = false;
    if (view.access === "view") return;
    const { width = 1, height = 1 } = boxOf(view, item) ?? {};
    const grip = cellAt(tile, { x: event.clientX, y: event.clientY }, width, height);
    watchPress(event, this.signal, () => {
      this.#pressBecameDrag = true;
      this.#select(undefined);
      const held = hand.current(item);
      if (!held) return undefined;
      const carry = new Carry(hand, element, held, event.ctrlKey || event.altKey ? half(held) : undefined);
      carry.grip = grip;
      steerByKeys(carry);
      return carry;
    });
  }

  #onClick({ shiftKey, detail }: MouseEvent, item: ItemView): void {
    if (detail === 0) void this.#selectByKey(item);
    else if (this.#pressBecameDrag) return;
    else if (shiftKey) this.#performFirst(QUICK_DEEDS, item, false);
    else this.#select(item);
  }

  #onContextMenu(event: Event, item: ItemView): void {
    event.preventDefault();
    this.#select(item);
  }

  #onKey(event: KeyboardEvent, item: ItemView, tile: HTMLElement): void {
    const { key, shiftKey, repeat } = event;
    const isArrow = Object.hasOwn(ARROWS, key);
    if (!isArrow && key !== "Enter" && key !== " " && !isRotateKey(event)) return;
    event.preventDefault();
    if (isArrow) tileTowards(tile, ARROWS[key]!)?.focus();
    else if (repeat) return;
    else if (key === " ") this.#pickUp(item, shiftKey ? half(item) : undefined, true);
    else if (key !== "Enter") this.#performFirst(["rotate"], item, true);
    else if (shiftKey) this.#performFirst(QUICK_DEEDS, item, true);
    else void this.#selectByKey(item);
  }

  #onCardKey(event: KeyboardEvent): void {
    const { hand, element } = this.scene();
    const card = element.find("[role=dialog]");
    const item = this.selected && hand.current(this.selected);
    if (event.key === "Escape") this.#hover(undefined);
    if (!card || !item || (event.key !== "Escape" && !isRotateKey(event))) return;
    event.preventDefault();
    event.stopPropagation();
    const byKeys = card.matches(":focus-within");
    if (event.key !== "Escape") return this.#performFirst(["rotate"], item, byKeys);
    this.#select(undefined);
    if (byKeys) void hand.focus(item.id, item.inventory);
  }

  #pickUp(item: ItemView, count: number | undefined, byKeys: boolean): void {
    const { hand, element, inventories } = this.scene();
    const view = inventories.get(item.inventory)!;
    if (view.access === "view") return;
    this.#select(undefined);
    const carry = new Carry(hand, element, item, count);
    carry.byKeys = byKeys;
    carry.aim({ view: view.id, cell: boxOf(view, item), equip: item.at.equip });
    steerByKeys(carry);
    steerByClick(carry);
    if (byKeys) void hand.focus(item.id, view.id);
  }

  #performFirst(names: readonly Deed["name"][], item: ItemView, byKeys: boolean): void {
    const deeds = deedsFor(this.scene(), item);
    const [deed] = names.flatMap((name) => deeds.filter((deed) => deed.name === name));
    if (deed) void this.#perform(deed, item, byKeys);
  }

  /** After a transfer the focus stays behind, for the next stack. */
  async #perform(deed: Deed, item: ItemView, byKeys: boolean): Promise<void> {
    const { hand, element } = this.scene();
    this.#select(undefined);
    const showing = deed.about === undefined ? undefined : hand.elementShowing(deed.about);
    const done = await (showing ?? element).ask(deed.perform(), showing ? deed.about : item.inventory);
    if (byKeys)
      await hand.focus(
        done && (deed.name === "transfer" || deed.name === "drop") ? "" : item.id,
        item.inventory,
      );
  }
}
