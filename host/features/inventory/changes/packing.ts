import type { GridItem, PackOptions, PackResult } from "../../../kernel/wasm-core/index.js";
import { givenAs, newLot } from "./add-remove.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger, Plan } from "../ledger/ledger.js";
import { place, stackLimit } from "../ledger/placing.js";
import { byPosition, type ItemPosition, type Sized } from "../position.js";
import { largestFirst, rearrange, refit } from "./refit.js";
import { refusal, refusalFrom, refuse, type Result } from "../refusals.js";
import { admits, headroom } from "../ledger/rules.js";
import type { Scope } from "../ledger/scope.js";
import { slotCount } from "../model/settings.js";
import { GridSpace, spaceOf, spaceWith } from "../ledger/space.js";
import { canMerge, type Container, merged, type Stack } from "../model/stack.js";
import { withBags } from "../model/tree.js";

/** The solver's budget, and a way to cancel. A cancelled call rejects with the signal's reason. */
export type PackingOptions = Pick<PackOptions, "iterations" | "timeMs" | "signal">;

/** A worker does the work, but one mod must not keep it from everyone else. */
const ITERATION_FUEL = 20;

const isMovable = ({ locked, at }: Stack): boolean => !locked && at.equip === undefined;

function byName(a: Stack, b: Stack): number {
  return a.name === b.name ? b.count - a.count : a.name < b.name ? -1 : 1;
}

/** Pours later stacks into earlier ones that are equal. */
function mergeStacks(draft: Draft, id: string): void {
  const open = new Map<string, Stack[]>();
  for (let stack of draft.look(draft.get(id)!).filter(isMovable).sort(byPosition)) {
    const limit = stackLimit(draft, stack);
    if (stack.count >= limit) continue;
    const key = `${stack.name}\n${stack.metadata.text}`;
    const partial = open.get(key) ?? [];
    open.set(key, partial);
    draft.spend(40 + partial.length * 4);
    const index = partial.findIndex((other) => canMerge(other, stack, draft.now));
    if (index >= 0) {
      const into = partial[index]!;
      const count = Math.min(stack.count, limit - into.count);
      draft.record("move", stack, count, { from: id, to: id, toAt: into.at });
      draft.replace(id, into, (partial[index] = merged(into, stack, count)));
      if (into.count + count === limit) partial.splice(index, 1);
      const rest = count < stack.count ? { ...stack, count: stack.count - count } : undefined;
      draft.replace(id, stack, rest);
      if (!rest) continue;
      stack = rest;
    }
    partial.push(stack);
  }
}

function sortSlots(draft: Draft, id: string): void {
  const { settings, stacks } = draft.get(id)!;
  const space = spaceWith(
    draft,
    settings,
    stacks.filter((stack) => !isMovable(stack)),
  );
  const free =
    slotCount(settings) - stacks.filter(({ locked, at }) => locked && at.slot !== undefined).length;
  const places = new Map<Stack, ItemPosition>();
  for (const stack of stacks.filter(isMovable).sort(byPosition).slice(0, free).sort(byName)) {
    places.set(stack, space.firstFree(stack)!);
    space.occupy(stack, places.get(stack)!);
  }
  rearrange(draft, id, places);
}

/** One arrangement of one container, which is applied only if the container is still as it was. */
class Packing {
  private readonly snapshot: Container;
  /** Its stacks once merged. */
  private readonly stacks: Stack[];
  private readonly locked: GridSpace | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly draft: Draft,
    private readonly open: Plan<string>,
    private readonly options: PackingOptions,
  ) {
    const id = open(draft);
    this.snapshot = draft.get(id)!;
    mergeStacks(draft, id);
    const { settings, stacks } = draft.get(id)!;
    this.stacks = stacks.filter(isMovable).sort((a, b) => largestFirst(a, b) || byName(a, b));
    this.locked = settings.grid && new GridSpace(draft, settings.grid, true);
    for (const stack of stacks) if (!isMovable(stack)) this.locked?.occupy(stack, stack.at);
  }

  get id(): string {
    return this.snapshot.id;
  }

  async tidy(): Promise<Result> {
    const inside = this.stacks.filter(({ at }) => !at.overflow);
    for (const stacks of this.locked
      ? [this.stacks, inside].slice(inside.length < this.stacks.length ? 0 : 1)
      : []) {
      const solution = await this.solve(stacks);
      if (solution.ok) return this.apply(stacks, solution, (draft) => refit(draft, this.id));
    }
    return this.apply([], undefined, (draft) => (this.locked ? refit : sortSlots)(draft, this.id));
  }

  async makeRoom(item: Sized): Promise<Result<{ at: ItemPosition }>> {
    const firstFree = (draft: Draft): { at: ItemPosition } => ({
      at: spaceOf(draft, this.id).firstFree(item) ?? refuse("cannot-fit"),
    });
    if (!this.locked || spaceOf(this.draft, this.id).firstFree(item))
      return this.apply([], undefined, firstFree);
    const inside = this.stacks.filter(({ at }) => !at.overflow);
    const solution = await this.solve([...inside, item]);
    return solution.ok
      ? this.apply(inside, solution, firstFree)
      : this.apply([], undefined, () => refuse(solution.reason));
  }

  private solve(items: readonly Sized[]): Promise<PackResult> {
    const { ledger } = this;
    const { scope } = this.draft;
    const { timeMs, signal } = this.options;
    const most = ledger.limits.tidyIterations;
    const asked = this.options.iterations ?? (timeMs === undefined ? most : undefined);
    const iterations = scope.mod ? Math.min(asked ?? most, most) : asked;
    scope.mod?.charge(iterations! * ITERATION_FUEL);
    return ledger.grids.pack(
      this.locked!.grid,
      items.map(({ width, height }): GridItem => [width, height]),
      {
        rotate: this.snapshot.settings.rotate ?? true,
        seed: ledger.kernel.seed,
        iterations,
        timeMs,
        signal,
      },
    );
  }

  private apply<Fields>(
    packed: Stack[],
    solution: PackResult | undefined,
    finish: Plan<Fields>,
  ): Result<Fields> {
    const { ledger } = this;
    const { scope, action } = this.draft;
    if (scope.mod && !ledger.kernel.full(scope.mod).alive) return refusal("changed");
    const places = new Map(solution?.placed.map(({ index, ...at }) => [packed[index]?.id, at]));
    return ledger.run(scope, action, (draft) => {
      const id = this.open(draft);
      if (draft.get(id) !== this.snapshot) refuse("changed");
      mergeStacks(draft, id);
      // Time alone can change what merges.
      const stacks = draft.get(id)!.stacks.filter(isMovable);
      const expected = new Set(this.stacks.map((stack) => stack.id));
      if (stacks.length !== expected.size || !stacks.every((stack) => expected.has(stack.id)))
        refuse("changed");
      rearrange(draft, id, new Map(stacks.map((stack) => [stack, places.get(stack.id) ?? stack.at])));
      return finish(draft);
    });
  }
}

async function pack<Fields>(
  ledger: Ledger,
  scope: Scope,
  action: string,
  start: Plan<Promise<Result<Fields>>>,
): Promise<Result<Fields>> {
  try {
    return await ledger.kernel.track(ledger.read(scope, (draft) => start(Object.assign(draft, { action }))));
  } catch (thrown) {
    return refusalFrom(thrown);
  }
}

/** `open` gives the container's id, or refuses. It is asked again before the result is applied. */
export function tidy(
  ledger: Ledger,
  scope: Scope,
  open: Plan<string>,
  options: PackingOptions = {},
): Promise<Result> {
  return pack(ledger, scope, "tidy", (draft) => new Packing(ledger, draft, open, options).tidy());
}

/** If no arrangement has room but a bag has, the place is in that `bag`. */
export async function makeRoom(
  ledger: Ledger,
  scope: Scope,
  inventory: string,
  item: string,
  options: PackingOptions = {},
): Promise<Result<{ at: ItemPosition; bag?: string }>> {
  const result = await pack(ledger, scope, "makeRoom", (draft) => {
    const id = draft.open(inventory);
    const lot = newLot(draft, givenAs(draft, item), 1);
    if (!admits(draft, draft.get(id)!.settings, lot.name)) refuse("not-allowed");
    if (headroom(draft, id, lot) === 0) {
      refuse(headroom(draft, id, { ...lot, unitWeight: 0 }) === 0 ? "item-limit" : "too-heavy");
    }
    const at = spaceOf(draft, id).firstFree(lot);
    if (at) return Promise.resolve({ ok: true, at });
    return new Packing(ledger, draft, (draft) => draft.open(inventory), options).makeRoom(lot);
  });
  if (result.ok || (result.reason !== "cannot-fit" && result.reason !== "no-fit-found")) return result;
  const inBag = (draft: Draft): { at: ItemPosition; bag: string } => {
    const id = draft.open(inventory);
    const [made] = place(draft, id, newLot(draft, item, 1), { topUp: false });
    const holder =
      made === undefined
        ? undefined
        : withBags(draft, draft.get(id)!).find(({ stacks }) => stacks.some((stack) => stack.id === made));
    if (!holder || holder.id === id) refuse("no-room");
    return { at: { ...holder.stacks.find((stack) => stack.id === made)!.at }, bag: holder.id };
  };
  const found = ledger.run(scope, "makeRoom", inBag, { dryRun: true, unasked: true });
  return found.ok ? found : result;
}
