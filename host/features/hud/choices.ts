/** What menu items and prompt options have in common. */
import type { Callback } from "../../../sandbox/index.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { refuse, type Reply } from "../../kernel/net/index.js";
import type { Condition } from "./schemas.js";

interface Choice {
  visible?: Condition;
  enabled?: Condition;
  onSelect?: Callback<[string], void> | undefined;
}

export type Standing = "hidden" | "disabled" | "enabled";

export const NOT_OFFERED = refuse("not-offered", "That is not on offer now.");

/** A condition that fails does not hold. */
function holds(condition: Condition, player: string): boolean {
  if (typeof condition !== "object") return condition ?? true;
  const outcome = condition.call(player);
  return outcome.ok && outcome.value;
}

/** Calls into the author, who may change anything meanwhile. */
export function standingOf({ visible, enabled }: Choice, player: string): Standing {
  if (!holds(visible, player)) return "hidden";
  return holds(enabled, player) ? "enabled" : "disabled";
}

/** If the author's function fails, the player learns the code and no more. */
export function select(author: Author, { onSelect }: Choice, player: string): Reply {
  const outcome = onSelect && author.request(onSelect, player);
  return outcome?.ok === false
    ? { ok: false, reason: outcome.reason, message: "That did not work." }
    : { ok: true };
}

export function isConditional({ visible, enabled }: Choice): boolean {
  return typeof visible === "object" || typeof enabled === "object";
}

export function releaseChoices(choices: readonly Choice[] = []): void {
  for (const { visible, enabled, onSelect } of choices) {
    for (const part of [visible, enabled, onSelect]) if (typeof part === "object") part.release();
  }
}
