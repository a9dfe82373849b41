import * as z from "zod";
import type { Dispose } from "../../../../sandbox/capability.js";
import { anyValue } from "../../../../sandbox/schemas.js";
import { fail } from "../../../errors.js";
import { Overridable } from "../../../kernel/patches/overridable.js";
import { isRecord, quote } from "../../../kernel/text/index.js";
import type { Ledger } from "../ledger/ledger.js";
import { deepFreeze } from "../model/metadata.js";
import { defined, MAX_COUNT, word } from "../model/settings.js";
import { isIndividual, itemDefinition, type ItemType } from "./definition.js";

type Row = Omit<ItemType, "name"> & { givenAs?: string };

/** These are written into stored stacks, or destroy them, and so would outlast the mod. */
const FIXED = ["bases", "container", "serial", "uses", "decayMs", "destroyed"] as const;

function schema(): z.ZodObject {
  const { description, image, weight, price, rarity, size, usable, consumed, state } = itemDefinition.shape;
  return z.strictObject({
    ...{ description, image, price, rarity, usable, consumed, state },
    label: z.string().max(256),
    weight: weight.unwrap(),
    category: z.string().max(256).optional(),
    stack: z.int().min(1).max(MAX_COUNT),
    size: size.unwrap(),
    equip: z.array(word).max(64),
    data: anyValue.refine(isRecord, "expected an object"),
    givenAs: z.string().optional(),
    ...Object.fromEntries(FIXED.map((field) => [field, anyValue.optional()])),
  });
}

/** A patched item is one more layer of the catalog. Inventories catch up with it as with any new definition. */
export function overridableItems(ledger: Ledger): Overridable<Row> {
  const { catalog, limits } = ledger;
  const layers = new Map<string, Dispose>();
  const items: Overridable<Row> = new Overridable<Row>(ledger.host, {
    name: "items",
    schema,
    fold: (id) => id.normalize().replace(/^@\//, ""),
    fixed: FIXED,
    names: {
      givenAs(mod, written) {
        const name = ledger.scopeOf(mod).item(written);
        if (catalog.gameItem(name) && items.isLocked(name, "givenAs"))
          fail("game-locked", `The game has locked ${quote(written)}, so it cannot be a substitute.`);
        if (catalog.items.has(name)) return name;
        return fail("bad-argument", `givenAs: there is no item ${quote(written)}. Define it first.`);
      },
    },
    ids: () => catalog.items.names().filter((name) => catalog.gameItem(name)),
    original(id) {
      const { name, ...row } = catalog.gameItem(id) ?? {};
      return name === undefined ? undefined : (row as Row);
    },
    objection(id, row) {
      if (row.stack > 1 && isIndividual(row)) return "A bag, or an item with a serial or uses, cannot stack.";
      const most = Math.max(limits.itemDefinitionChars, JSON.stringify(catalog.gameItem(id)).length);
      return JSON.stringify(row).length > most ? `A definition may have ${most} characters.` : undefined;
    },
    changed(id) {
      const { givenAs, ...changes } = items.changes.get(id) ?? {};
      if (givenAs === undefined) catalog.substitutes.delete(id);
      else catalog.substitutes.set(id, givenAs);
      layers.get(id)?.();
      layers.delete(id);
      if (!items.changes.has(id)) return 0;
      const type = deepFreeze(defined({ ...catalog.gameItem(id)!, ...changes }) as ItemType);
      layers.set(id, catalog.items.set(id, type, items));
      return 0;
    },
  });
  return items;
}
