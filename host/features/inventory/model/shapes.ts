import * as z from "zod";
import { anyValue } from "../../../../sandbox/schemas.js";
import { positionSchema } from "../../../kernel/net/index.js";
import { inventorySettings, label, MAX_LIFE_MS, quality, reference, word } from "./settings.js";

/* What calls take and give. Mods' types are generated from these, and the game's are inferred. */

export const position = z
  .strictObject({
    slot: z.number().optional().describe("From 0."),
    x: z.number().optional().describe("With `y`, the top left cell in a grid, from 0."),
    y: z.number().optional(),
    rotated: z.boolean().optional(),
    equip: word.optional().describe("An equipment slot."),
    overflow: z
      .boolean()
      .optional()
      .describe("Found no room. It can be taken from there, but not put there."),
  })
  .meta({ title: "ItemPosition" });

/** Anything but a number becomes NaN, so that it is refused like any other bad count rather than thrown at. */
export const count = z.number().optional().catch(NaN);

const overflow = z.boolean().optional().describe("What finds no room goes to the overflow.");

const filterFields = {
  metadata: anyValue.optional().describe("Fields that the metadata must have."),
  exact: z.boolean().optional().describe("The metadata must have no other fields."),
  base: reference.optional(),
  category: word.optional(),
  minQuality: z.number().optional(),
  maxQuality: z.number().optional(),
  at: position.optional().describe("The stack that covers this place."),
  equipped: z.boolean().optional(),
  bags: z.boolean().optional().describe("Whether to look in bags. True by default."),
};

const newItemFields = {
  metadata: anyValue
    .optional()
    .describe("Its `label`, `description`, `image` and `weight` replace the item's."),
  quality: quality.optional().describe("100 by default."),
  decayMs: z.number().positive().max(MAX_LIFE_MS).optional().describe("In place of the item's own."),
  at: position.optional().describe("Exactly here, or not at all."),
};

export const itemFilter = z.strictObject(filterFields).meta({ title: "ItemFilter" });
export const transferOptions = z
  .strictObject({ ...filterFields, overflow })
  .meta({ title: "TransferOptions" });

export const addOptions = z
  .strictObject({
    ...newItemFields,
    bags: z.boolean().optional().describe("Whether it may go into bags. True by default."),
    overflow,
  })
  .meta({ title: "AddOptions" });

export const roomOptions = addOptions.omit({ at: true, overflow: true });

export const newItem = z
  .strictObject({ name: reference, count, ...newItemFields })
  .meta({ title: "NewItem" });

export const moveOptions = z
  .strictObject({
    to: reference.optional().describe("An inventory or a bag. By default, the one that the stack is in."),
    at: position.optional().describe("Exactly here. It merges with an equal stack, as far as that has room."),
    count: count.describe("Splits off this many. By default the whole stack moves."),
    swap: z.boolean().optional().describe("A stack that is in the way changes places with this one."),
  })
  .meta({ title: "MoveOptions" });

export const itemUpdate = z
  .strictObject({
    metadata: anyValue.optional().describe("Replaces the metadata."),
    quality: quality.optional(),
    wear: z.number().optional().describe("Lowers the quality by this much."),
    locked: z.boolean().optional().describe("`tidy` and `makeRoom` leave it where it is."),
    count: count.describe("Splits off this many, and changes only those."),
  })
  .meta({ title: "ItemUpdate" });

const countsByItem = z.record(reference, z.number().catch(NaN));

export const recipe = z
  .strictObject({
    needs: countsByItem.describe("Used up. Spoiled and broken items do not count."),
    tools: countsByItem.optional().describe("Needed, and kept."),
    makes: z.union([countsByItem, z.array(newItem)]),
  })
  .meta({ title: "Recipe" });

export const openOptions = z
  .strictObject({
    label: label.optional().describe("Its title for this player, in place of its own."),
    readOnly: z.boolean().optional(),
    timeoutMs: z.number().positive().optional().describe("It closes after this much game time."),
    search: z
      .strictObject({
        total: z.int().min(0).optional().describe("How many items may be taken in all."),
        limits: z
          .record(reference, z.int().min(0))
          .optional()
          .describe("Likewise, by item, base or category."),
      })
      .optional()
      .describe("Opens it whoever owns it, for taking only."),
  })
  .meta({ title: "OpenOptions" });

export const dropOptions = z
  .strictObject({
    position: positionSchema.optional().describe("By default, where the inventory's owner stands."),
  })
  .meta({ title: "DropOptions" });

export const packingOptions = z
  .strictObject({ iterations: z.int().min(0).optional().describe("The solver's budget.") })
  .meta({ title: "PackingOptions" });

export const item = z
  .object({
    id: z.string().describe("Stays the same wherever the stack goes, until it merges into another."),
    name: z.string(),
    count: z.number(),
    inventory: z.string().describe("The inventory or bag that it lies in."),
    at: position,
    label: z.string(),
    description: z.string().optional(),
    image: z.string().optional(),
    weight: z.number().describe("Of one, with its contents."),
    width: z.number(),
    height: z.number(),
    quality: z.number().describe("From 100 to 0."),
    expiresInMs: z.number().optional().describe("Game time until its quality is 0, if it decays."),
    metadata: anyValue,
    locked: z.boolean(),
    bag: z.boolean().describe("It has an inventory, whose id is this stack's."),
    defined: z.boolean().describe("False while the mod that defines it is absent."),
  })
  .meta({ title: "Item" });

export const inventoryInfo = z
  .object({
    id: z.string(),
    parent: z.string().optional().describe("For a bag, what it lies in."),
    settings: inventorySettings,
    weight: z.number(),
    free: z.number().describe("Empty slots or cells."),
    states: z.array(z.string()).describe("The `state` of each item held that is not broken."),
    stock: z
      .record(z.string(), z.number())
      .optional()
      .describe("For a shop, what is left of limited offers."),
    viewers: z.array(z.string()).describe("The players who have it open."),
  })
  .meta({ title: "InventoryInfo" });

export const itemUse = z
  .object({ inventory: z.string(), item, player: z.string().optional() })
  .meta({ title: "ItemUse" });

const refusal = z
  .object({
    ok: z.literal(false),
    reason: z.string(),
    message: z.string(),
    mod: z.string().optional(),
    step: z.number().optional(),
  })
  .meta({ title: "InventoryRefusal" });

export function result(fields: z.ZodRawShape = {}): z.ZodType {
  return z.union([z.object({ ok: z.literal(true), ...fields }), refusal]);
}

export type ItemFilter = z.output<typeof itemFilter>;
export type TransferOptions = z.output<typeof transferOptions>;
export type AddOptions = z.output<typeof addOptions>;
export type NewItem = z.output<typeof newItem>;
export type MoveOptions = z.output<typeof moveOptions>;
export type ItemUpdate = z.output<typeof itemUpdate>;
export type Recipe = z.output<typeof recipe>;
export type DropOptions = z.output<typeof dropOptions>;
export type OpenOptions = z.output<typeof openOptions>;
export type Item = z.input<typeof item>;
export type InventoryInfo = z.output<typeof inventoryInfo>;
export type ItemUse = z.input<typeof itemUse>;
