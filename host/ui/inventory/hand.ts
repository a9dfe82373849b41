import type { InventoryClient, ItemView } from "../../client.js";
import type { BaseElement } from "../base/element.js";
import { type Drop, DropPlanner, type Load, type Spot } from "./drop.js";
import { type Cell, itemAt } from "./layout.js";

const hands = new WeakMap<InventoryClient, Hand>();

/** What all of one client's inventory elements share, so that a stack can be carried from one to another. */
export class Hand {
  readonly elements = new Set<BaseElement>();
  carry: Carry | undefined;

  private constructor(readonly inventories: InventoryClient) {}

  static of(inventories: InventoryClient): Hand {
    if (!hands.has(inventories)) hands.set(inventories, new Hand(inventories));
    return hands.get(inventories)!;
  }

  /** The stack as it is now, if it is still in the same inventory. */
  current({ inventory, id }: ItemView): ItemView | undefined {
    return this.inventories.get(inventory)?.items.find((item) => item.id === id);
  }

  /** What is on the screen, in all of the elements. */
  findAll(selector: string): HTMLElement[] {
    return [...this.elements]
      .flatMap(({ renderRoot }) => [...renderRoot.querySelectorAll<HTMLElement>(selector)])
      .filter((found) => found.getClientRects().length > 0);
  }

  elementShowing(inventory: string): BaseElement | undefined {
    return [...this.elements].find((element) => element.find(`[data-inventory="${CSS.escape(inventory)}"]`));
  }

  redraw(): void {
    for (const element of this.elements) element.requestUpdate();
  }

  /** Once all is drawn, focuses a stack, or else what is left of its inventory. */
  async focus(item: string, inventory: string): Promise<void> {
    await Promise.all([...this.elements].map((element) => element.updateComplete));
    const panel = `[data-inventory="${CSS.escape(inventory)}"]`;
    const selectors = [`[data-item="${CSS.escape(item)}"]`, `${panel} [data-item]`, panel];
    selectors
      .map((selector) => this.findAll(selector)[0])
      .find(Boolean)
      ?.focus();
  }
}

/** A stack on its way: dragged, or picked up until the player chooses a place. */
export class Carry implements Load {
  rotated: boolean;
  grip: Cell = { x: 0, y: 0 };
  spot: Spot | undefined;
  /** Where the pointer is, while it steers. */
  pointer: Cell | undefined;
  isDragged = false;
  byKeys = false;

  readonly #ended = new AbortController();

  /** Without `portion`, the whole stack is carried. */
  constructor(
    readonly hand: Hand,
    readonly owner: BaseElement,
    /** The stack as it is now. */
    public item: ItemView,
    private readonly portion = Infinity,
  ) {
    this.rotated = item.at.rotated ?? false;
    hand.carry?.cancel();
    hand.carry = this;
    hand.redraw();
    const stop = hand.inventories.subscribe(() => {
      const current = hand.current(item);
      if (current) this.item = current;
      else this.cancel();
    });
    this.signal.addEventListener("abort", stop);
    window.addEventListener("blur", () => this.cancel(), { signal: this.signal });
  }

  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  get count(): number {
    return Math.min(this.portion, this.item.count);
  }

  get canRotate(): boolean {
    return this.item.width !== this.item.height;
  }

  get drop(): Drop | undefined {
    return this.spot && new DropPlanner(this.hand.inventories, this.owner.words, this).at(this.spot);
  }

  aim(spot: Spot | undefined): void {
    if (JSON.stringify(spot) === JSON.stringify(this.spot)) return;
    this.spot = spot;
    this.hand.redraw();
  }

  rotate(): void {
    if (!this.canRotate) return;
    this.rotated = !this.rotated;
    this.grip = { x: this.grip.y, y: this.grip.x };
    this.hand.redraw();
  }

  cancel(): void {
    if (this.signal.aborted) return;
    this.#ended.abort();
    this.hand.carry = undefined;
    this.hand.redraw();
  }

  async letGo(): Promise<void> {
    const { drop, hand } = this;
    this.cancel();
    if (!drop) return;
    const { view, cell } = drop.spot;
    const done = await (hand.elementShowing(view) ?? this.owner).ask(drop.perform(), view);
    if (!this.byKeys) return;
    const target = hand.inventories.get(view);
    const landed = done && target && cell ? itemAt(target, cell) : undefined;
    await hand.focus((landed ?? this.item).id, view);
  }
}
