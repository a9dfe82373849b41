/** Why an inventory call may be refused, with the sentence that a player is shown. */
export const refusalTable = {
  "bad-count": "The count must be a whole number, 1 or more.",
  "bad-metadata": "The metadata must be an object of plain data, within its size limit.",
  "bad-position": "That place is outside the inventory.",
  "unknown-inventory": "There is no such inventory, or it is not loaded.",
  "unknown-item": "There is no such item.",
  "unknown-kind": "There is no such kind of inventory.",
  "same-inventory": "It is there already.",
  "not-enough": "There are not enough.",
  "no-room": "There is no room.",
  "position-taken": "That place is taken.",
  "stack-limit": "That many do not go in one stack.",
  "too-heavy": "That is too heavy.",
  "not-allowed": "That does not go there.",
  "item-limit": "No more of those may be kept there.",
  "inside-itself": "A bag cannot go inside itself.",
  "bag-in-bag": "A bag cannot go inside that bag.",
  "not-empty": "Empty the bag first.",
  "too-large": "That is more than one inventory or one change can hold.",
  "not-usable": "That cannot be used.",
  broken: "That is broken or spoiled.",
  "in-use": "That is being used.",
  vetoed: "That is not allowed now.",
  changed: "The inventory changed meanwhile.",
  "cannot-fit": "No arrangement has room for it.",
  "no-fit-found": "No arrangement with room for it was found.",
  "not-traded": "The shop does not trade in that.",
  "out-of-stock": "The shop has too few of those.",
  "cannot-afford": "That costs too much.",
  "no-account": "That is paid through an account, and there is none.",
  "not-qualified": "That needs a job, a licence or an item that is lacking.",
  "no-access": "That inventory is not open to you.",
  "take-limit": "No more may be taken.",
  "too-many-open": "Too many inventories are open.",
  "already-exists": "An inventory has that id already.",
  "owned-elsewhere": "Another server has that inventory.",
  "store-failed": "The inventory could not be read from its store.",
} as const;

export type RefusalReason = keyof typeof refusalTable;

/** An expected "no". Nothing was changed. */
export interface InventoryRefusal {
  ok: false;
  reason: RefusalReason;
  /** For people. Show it as text: a mod that vetoes may write it. */
  message: string;
  /** The mod that vetoed. */
  mod?: string;
  /** In a transaction, the index of the step that was refused, if one step is to blame. */
  step?: number;
}

export type Result<Fields = unknown> = ({ ok: true } & Fields) | InventoryRefusal;

export function refusal(reason: RefusalReason, message: string = refusalTable[reason]): InventoryRefusal {
  return { ok: false, reason, message };
}

/** Unwinds a plan. It is no `Error`, as refusals are common and stack traces are slow. */
class Refused {
  constructor(readonly refusal: InventoryRefusal) {}
}

export function refuse(reason: RefusalReason, message?: string): never {
  throw new Refused(refusal(reason, message));
}

export function refusalFrom(thrown: unknown): InventoryRefusal {
  if (thrown instanceof Refused) return thrown.refusal;
  throw thrown;
}

const VETO_CHARS = 200;

/** A handler's own sentence is for the player. A bare code, as for a handler that failed, is not. */
export function vetoed({ reason, mod }: { reason: string; mod?: string | undefined }): InventoryRefusal {
  const own = /^[a-z]+(-[a-z]+)+$|^vetoed$|^busy$|^$/.test(reason) ? undefined : reason.slice(0, VETO_CHARS);
  return { ...refusal("vetoed", own), ...(mod !== undefined && { mod }) };
}
