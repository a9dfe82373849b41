import * as z from "zod";
import { anyValue } from "../../../../sandbox/schemas.js";
import { MAX_GRID_SIDE } from "../../../kernel/wasm-core/index.js";

/** The most of one item in one stack or one call. Sums of such counts stay exact. */
export const MAX_COUNT = 100_000_000_000;
/** Sums of weights up to this stay exact in millionths. */
export const MAX_WEIGHT = 9_000_000_000;

/** Over 30,000 years. A longer life would take the time of its end past what a number can hold. */
export const MAX_LIFE_MS = 1e15;

export const reference = z.string().max(256);
export const label = z.string().max(256);
/** Names that look the same are the same, whichever way a file spells their accents. */
export const word = z.string().normalize().max(256);
export const side = z.int().min(1).max(MAX_GRID_SIDE);
export const quality = z.number().min(0).max(100);
export const unlimited = z.literal(Infinity);

const whole = z.int().min(0).max(MAX_COUNT);
const names = z.array(word).max(1_024);

const amounts = z.record(word, whole);

const offer = z
  .strictObject({
    item: word,
    buy: whole.optional().describe("What a customer pays. The item's `price`, if there is no `sell` either."),
    sell: whole.optional().describe("What a customer is paid."),
    stock: whole.optional().describe("How many the shop starts with. Without it, it never runs out."),
    metadata: anyValue.optional(),
    quality: quality.optional(),
    jobs: z.record(label, z.number()).optional().describe("The least grade by job. Any one job will do."),
    licences: z.array(label).max(16).optional().describe("All are needed."),
    items: amounts.optional().describe("What the customer must hold. It is not used up."),
  })
  .meta({ title: "ShopOffer" });

const shop = z.strictObject({
  currency: word.describe("The item that prices are counted in."),
  account: reference
    .optional()
    .describe(
      'The inventory that pays and is paid, in place of the customer\'s own. "{player}" stands for their id.',
    ),
  offers: z.array(offer).max(256),
});

const bagFields = {
  label: label.optional(),
  slots: z.int().min(0).max(65_536).optional().describe("40, unless there is a `grid`."),
  grid: z.tuple([side, side]).optional().describe("Width and height in cells."),
  rotate: z.boolean().optional().describe("Whether items may turn in a grid. True by default."),
  equipment: z.array(word).max(64).optional().describe("Named slots, for items whose `equip` names them."),
  maxWeight: z.union([z.number().min(0), unlimited]).nullish(),
  allow: names.nullish().describe("Only these items, bases or categories."),
  deny: names.nullish().describe("None of these items, bases or categories."),
  limits: amounts.nullish().describe("The most that it holds, by item, base or category."),
  holdsBags: z.boolean().optional().describe("True by default, but false for a bag."),
  sealed: z
    .boolean()
    .optional()
    .describe("For a bag: its contents are part of the item, and are reached only through the bag's own id."),
};

const changeableFields = {
  ...bagFields,
  owner: label.nullish().describe("The one player it opens for, unless searched. Without one it is shared."),
  shop: shop.nullish(),
  data: anyValue.optional().describe("An object of your own. It is saved, and players are not sent it."),
};

const kindFields = {
  ...changeableFields,
  temporary: z.boolean().optional().describe("Never saved."),
};

const oneLayout = z.refine<{ slots?: unknown; grid?: unknown }>(
  ({ slots, grid }) => slots === undefined || grid === undefined,
  "give slots or grid, not both",
);

export const bagSettings = z.strictObject(bagFields).check(oneLayout).meta({ title: "BagSettings" });
export const settingsChange = z
  .strictObject(changeableFields)
  .check(oneLayout)
  .meta({ title: "SettingsChange" });
export const kindSettings = z.strictObject(kindFields).check(oneLayout).meta({ title: "KindSettings" });
export const inventorySettings = z
  .strictObject({ ...kindFields, kind: word.optional().describe("The kind that the rest adds to.") })
  .check(oneLayout)
  .meta({ title: "InventorySettings" });

export type Settings = z.output<typeof inventorySettings>;
export type Offer = z.output<typeof offer>;

export function defined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

/** `upper` over `lower`. A layout replaces the other layout. */
export function overlay(lower: Settings, upper: Settings): Settings {
  const { slots: _slots, grid: _grid, ...rest } = lower;
  return { ...(upper.slots !== undefined || upper.grid ? rest : lower), ...defined(upper) };
}

export function slotCount({ slots, grid, shop }: Settings): number {
  return slots ?? (grid || shop ? 0 : 40);
}

export function mapKeys<Value>(
  record: Record<string, Value>,
  rename: (key: string) => string,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [rename(key), value]));
}

/** A copy as it would be stored, with every item's name passed through `rename`. */
export function withItemNames(settings: Settings, rename: (item: string) => string): Settings {
  const { allow, deny, limits, shop, maxWeight } = settings;
  const offers = shop?.offers.map((offer) =>
    defined({ ...offer, item: rename(offer.item), items: offer.items && mapKeys(offer.items, rename) }),
  );
  return defined({
    ...settings,
    maxWeight: maxWeight === Infinity ? null : maxWeight,
    allow: allow && allow.map(rename),
    deny: deny && deny.map(rename),
    limits: limits && mapKeys(limits, rename),
    shop: shop && { ...shop, currency: rename(shop.currency), offers: offers! },
  });
}
