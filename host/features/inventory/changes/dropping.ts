import { distanceBetween, type Position } from "../../../kernel/net/index.js";
import type { Draft } from "../ledger/draft.js";
import { place } from "../ledger/placing.js";
import { checkCount, first, pick } from "../ledger/select.js";
import { isStackId, PILE } from "../model/names.js";
import type { DropOptions } from "../model/shapes.js";
import { emptyContainer } from "../model/stack.js";
import { outermost } from "../model/tree.js";
import { refuse } from "../refusals.js";
import { takePicks } from "./add-remove.js";
import { leaving } from "./moving.js";

const PILE_SLOTS = 12;

/** Within which a player reaches a pile, unless the game says. */
export const DEFAULT_REACH = 2;

/** A pile that is near and has room, or else a new one. */
function pileAt(draft: Draft, position: Position, reach: number): string {
  const { piles, limits, catalog } = draft.ledger;
  draft.spend(piles.size * 10);
  for (const [id, lies] of piles) {
    if (
      distanceBetween(lies, position) <= reach / 2 &&
      (draft.get(id)?.stacks.length ?? Infinity) < PILE_SLOTS
    )
      return id;
  }
  if (piles.size >= limits.groundPiles) refuse("no-room", "There is too much on the ground.");
  // Stack ids are unique across runs and servers, so no stored inventory can have this one.
  const id = PILE + draft.newId().slice(1);
  draft.written.set(
    id,
    emptyContainer(id, catalog.shared({ slots: PILE_SLOTS, data: { position: [...position] } })),
  );
  draft.spend(2_000);
  return id;
}

export function drop(
  draft: Draft,
  inventory: string,
  item: string,
  count?: number,
  options: DropOptions = {},
): { pile: string } {
  const { ledger, scope } = draft;
  const { reach = DEFAULT_REACH } =
    ledger.options.ground ?? refuse("not-allowed", "Nothing can be dropped in this game.");
  scope.require("write", PILE);
  const from = draft.open(inventory);
  const holder = outermost(draft, draft.get(from)!);
  if (ledger.piles.has(holder.id)) refuse("same-inventory");
  const dropper = scope.player ?? holder.settings.owner;
  const given = options.position ?? (typeof dropper === "string" ? ledger.positionOf(dropper) : undefined);
  const position =
    given?.filter((one) => one !== undefined) ?? refuse("bad-position", "There is no place to drop it.");
  const to = pileAt(draft, position as unknown as Position, reach);
  const wanted = checkCount(count ?? (isStackId(item) ? first(draft, from, item).stack.count : 1));
  const picks = pick(draft, leaving(draft, from, to, item, {}), item, wanted);
  for (const { id, stack, count } of picks) draft.record("move", stack, count, { from: id, to });
  for (const lot of takePicks(draft, picks)) place(draft, to, lot, { overflow: true, bags: false });
  return { pile: to };
}
