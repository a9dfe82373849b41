import type { ItemView } from "../../client.js";
import type { BaseElement } from "../base/element.js";
import { type Drop, DropPlanner, type Load, type Spot } from "./drop.js";
import type { Hand } from "./hand.js";
import { type Cell, itemAt } from "./layout.js";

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
