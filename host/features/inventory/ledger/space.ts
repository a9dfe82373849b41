import type { Grid } from "../../../kernel/wasm-core/index.js";
import type { Draft } from "./draft.js";
import {
  across,
  down,
  type ItemPosition,
  type Layout,
  type Placed,
  type Sized,
  type Space,
} from "../position.js";
import { type Settings, slotCount } from "../model/settings.js";

export function layoutOf(settings: Settings): Layout {
  return { ...settings, slots: slotCount(settings) };
}

class SlotSpace implements Space {
  private readonly taken = new Set<number>();
  private lowestFree = 0;

  constructor(private readonly slots: number) {}

  isFree(_item: Sized, { slot }: ItemPosition): boolean {
    return !this.taken.has(slot!);
  }

  occupy(_item: Sized, { slot }: ItemPosition): void {
    if (slot !== undefined) this.taken.add(slot);
  }

  firstFree(): ItemPosition | undefined {
    while (this.taken.has(this.lowestFree)) this.lowestFree++;
    return this.lowestFree < this.slots ? { slot: this.lowestFree } : undefined;
  }
}

export class GridSpace implements Space {
  readonly grid: Grid;
  private readonly searchFuel: number;

  constructor(
    private readonly draft: Draft,
    [width, height]: readonly [number, number],
    private readonly rotate: boolean,
  ) {
    this.grid = draft.ledger.grids.create(width, height);
    this.searchFuel = 20 + ((width * height) >> 6);
    draft.spend(this.searchFuel);
  }

  isFree(item: Sized, at: ItemPosition): boolean {
    return this.grid.fitsAt(at.x!, at.y!, across(item, at), down(item, at));
  }

  occupy(item: Sized, at: ItemPosition): void {
    if (at.x !== undefined) this.grid.fill(at.x, at.y!, across(item, at), down(item, at));
  }

  firstFree({ width, height }: Sized): ItemPosition | undefined {
    this.draft.spend(this.searchFuel);
    return this.grid.firstFit(width, height, this.rotate);
  }
}

export function spaceWith(draft: Draft, settings: Settings, stacks: readonly Placed[]): Space {
  const { grid, rotate = true } = settings;
  const space: Space = grid ? new GridSpace(draft, grid, rotate) : new SlotSpace(slotCount(settings));
  draft.spend(stacks.length * 8);
  for (const stack of stacks) space.occupy(stack, stack.at);
  return space;
}

export function spaceOf(draft: Draft, id: string): Space {
  let space = draft.spaces.get(id);
  if (!space) {
    const { settings, stacks } = draft.get(id)!;
    draft.spaces.set(id, (space = spaceWith(draft, settings, stacks)));
  }
  return space;
}
