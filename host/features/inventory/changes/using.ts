import type { Dispose } from "../../../../sandbox/capability.js";
import type { Outcome } from "../../../../sandbox/schemas.js";
import { destroy } from "./add-remove.js";
import { describeItem } from "../api/describe.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { isRecord } from "../../../kernel/text/index.js";
import { isSpent, worn } from "./moving.js";
import { type InventoryRefusal, refuse, type Result, vetoed } from "../refusals.js";
import type { Scope } from "../ledger/scope.js";
import { first, type Found, isLoadedBag, select, SOUND } from "../ledger/select.js";
import type { ItemUse } from "../model/shapes.js";
import { qualityOf, withQuality } from "../model/stack.js";
import { plainestFirst } from "../ledger/plainest.js";

export function onUse(
  ledger: Ledger,
  scope: Scope,
  item: string,
  call: (use: ItemUse) => Outcome<unknown>,
): Dispose {
  const name = scope.item(item);
  scope.require("write", name);
  return ledger.catalog.useHandlers.set(
    name,
    (id, stack, player) => {
      const item = ledger.read(scope, (draft) => describeItem(draft, id, stack));
      const outcome = call({ inventory: item.inventory, item, ...(player !== undefined && { player }) });
      return { ...outcome, mod: scope.mod?.id };
    },
    call,
  );
}

function choose({ catalog, inUse }: Ledger, draft: Draft, inventory: string, item: string): Found {
  const id = draft.open(inventory);
  const found = plainestFirst(draft, select(draft, draft.get(id)!, item, SOUND))[0] ?? first(draft, id, item);
  const type = catalog.items.get(found.stack.name);
  if (!type || !catalog.isUsable(type)) refuse("not-usable");
  if (qualityOf(found.stack, draft.now) === 0) refuse("broken");
  if (inUse.has(found.stack.id)) refuse("in-use");
  if (type.consumed && isLoadedBag(draft, found.stack)) refuse("not-empty");
  return found;
}

/** What using an item costs it. */
function expend(draft: Draft, { id, stack }: Found, consumed = false, uses = 0): void {
  if (consumed && !isLoadedBag(draft, stack)) return destroy(draft, id, stack, 1);
  if (uses === 0) return;
  const next = withQuality(stack, worn(qualityOf(stack, draft.now), 100 / uses), draft.now);
  if (isSpent(draft, next)) return destroy(draft, id, stack, stack.count);
  draft.record("update", next, stack.count, { from: id, to: id });
  draft.replace(id, stack, next);
}

function objection(outcome: Outcome<unknown> & { mod?: string | undefined }): InventoryRefusal | undefined {
  const answer = outcome.ok ? outcome.value : false;
  const refused = answer === false || typeof answer === "string" || (isRecord(answer) && answer.ok === false);
  if (!refused) return undefined;
  const sentence = isRecord(answer) ? answer.message : answer;
  return vetoed({ reason: typeof sentence === "string" ? sentence : "vetoed", mod: outcome.mod });
}

/**
 * The hooks are asked first, so that a handler never acts on a use that is then refused. While it runs, an item
 * that will be consumed or worn cannot be taken away, so that it cannot act for nothing either.
 */
export function use(
  ledger: Ledger,
  scope: Scope,
  inventory: string,
  item: string,
  check?: (draft: Draft) => void,
): Result {
  const approved = ledger.approve(scope, "use", (draft) => {
    check?.(draft);
    const found = choose(ledger, draft, inventory, item);
    const type = ledger.catalog.items.get(found.stack.name)!;
    draft.record("use", found.stack, 1, { from: found.id });
    expend(draft, found, type.consumed, type.uses);
    return { found, type };
  });
  if (!approved.ok) return approved;
  const { id, stack } = approved.fields.found;
  const { type } = approved.fields;
  const costs = Boolean(type.consumed || type.uses);
  let refused: InventoryRefusal | undefined;
  if (costs) ledger.inUse.set(stack.id, id);
  try {
    const outcome = ledger.catalog.useHandler(type)?.(id, stack, scope.player);
    refused = outcome && objection(outcome);
  } finally {
    ledger.inUse.delete(stack.id);
  }
  if (refused) return refused;
  const finish = (draft: Draft): void => {
    draft.changes.push(approved.draft.changes[0]!);
    const current = costs ? draft.get(id)?.stacks.find((other) => other.id === stack.id) : undefined;
    if (current) expend(draft, { id, stack: current }, type.consumed, type.uses);
  };
  return ledger.run(scope, "use", finish, { unasked: true, unruled: true });
}
