import type { BaseHost } from "../../../kernel/mods/index.js";
import type { InventoryHooks } from "../hooks.js";
import { isStackId } from "../model/names.js";
import type { Draft } from "./draft.js";

/** The hooks to fire once a draft is committed, in order. Call it before the commit. */
export function newsOf(draft: Draft, host: BaseHost, hooks: InventoryHooks): (() => void)[] {
  const news = draft.changes.map((change) => (): void => host.fire(hooks.afterChange, change));
  const { action } = draft;
  for (const [inventory, container] of draft.written) {
    const [oldSettings, settings] = [draft.ledger.containers.get(inventory)?.settings, container?.settings];
    if (oldSettings === settings || isStackId(inventory)) continue;
    if (!oldSettings)
      news.unshift(() => host.fire(hooks.created, { inventory, action, settings: settings! }));
    else if (!settings)
      news.push(() => host.fire(hooks.deleted, { inventory, action, settings: oldSettings }));
    else if (JSON.stringify(oldSettings) !== JSON.stringify(settings))
      news.unshift(() => host.fire(hooks.configured, { inventory, action, settings, oldSettings }));
  }
  return news;
}
