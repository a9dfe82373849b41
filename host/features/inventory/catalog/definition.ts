import * as z from "zod";
import { anyValue, type Value } from "../../../../sandbox/schemas.js";
import { deepFreeze, type Fields } from "../model/metadata.js";
import { isRecord } from "../../../kernel/text/index.js";
import { definedName, unqualified } from "../model/names.js";
import {
  bagSettings,
  defined,
  label,
  MAX_COUNT,
  MAX_LIFE_MS,
  MAX_WEIGHT,
  overlay,
  type Settings,
  side,
  unlimited,
  withItemNames,
  word,
} from "../model/settings.js";

const flag = z.boolean().optional();
const stackLimit = z.union([z.int().min(1), unlimited]);
const words = z.union([word, z.array(word).max(64)]);

const fields = {
  name: definedName,
  base: word.optional().describe("An item whose fields this one starts from."),
  label: label.optional(),
  description: z.string().max(2_048).optional(),
  image: label.optional().describe("A name for the game to look up."),
  weight: z
    .number()
    .min(0)
    .max(MAX_WEIGHT)
    .optional()
    .describe("Of one. Exact to a millionth; 0 by default."),
  price: z.number().min(0).max(MAX_COUNT).optional(),
  category: word.optional(),
  rarity: z.union([z.number(), label]).optional(),
  stack: z
    .union([...stackLimit.options, z.boolean()])
    .optional()
    .describe("The most in one stack, or true for any number. 1 by default."),
  size: z.tuple([side, side]).optional().describe("Width and height in a grid. 1 by 1 by default."),
  usable: flag.describe("By default, true if it is consumed, has `uses` or has a use handler."),
  consumed: flag.describe("Using one removes it."),
  uses: z.int().min(1).optional().describe("How many uses wear it from quality 100 to 0."),
  decayMs: z.number().min(0).optional().describe("Game time in which its quality falls from 100 to 0."),
  destroyed: flag.describe("It vanishes at quality 0."),
  state: word.optional().describe("Listed in the `states` of whatever holds it."),
  equip: words.optional().describe("The equipment slots that take it."),
  serial: flag.describe("Each one made gets a unique `metadata.serial`."),
  container: z
    .union([bagSettings, word, z.int()])
    .optional()
    .describe("Makes it a bag: its settings, or the name of a kind."),
  ammo: z
    .strictObject({ item: word, capacity: z.int().min(1).max(MAX_COUNT) })
    .optional()
    .describe("Gives it a sealed inventory for this item, base or category."),
  attachments: z
    .array(word)
    .max(64)
    .optional()
    .describe("Gives it a sealed inventory with these equipment slots."),
  data: anyValue.optional().describe("Fields for the game. Unknown fields are kept here too."),
};

const mythicFields = {
  type: z.union([z.int(), word]).optional().describe("Mythic's name for `category`."),
  isStackable: z
    .union([z.boolean(), z.int().min(-1)])
    .optional()
    .describe("Mythic's name for `stack`."),
  stackable: flag.describe("Mythic's: false for a `stack` of 1."),
  maxStack: stackLimit.optional().describe("Mythic's name for `stack`."),
  unique: flag.describe("Mythic's: true for a `stack` of 1."),
  isUsable: flag.describe("Mythic's name for `usable`."),
  isRemoved: flag.describe("Mythic's name for `consumed`."),
  isDestroyed: flag.describe("Mythic's name for `destroyed`."),
  durability: z.number().min(0).optional().describe("Mythic's name for `decayMs`, in seconds."),
};

export const itemDefinition = z.looseObject({ ...fields, ...mythicFields }).meta({ title: "ItemDefinition" });
export const KNOWN_FIELDS = Object.keys(itemDefinition.shape);

export type ItemDefinition = z.output<typeof itemDefinition>;

export const itemType = z
  .object({
    name: z.string(),
    bases: z.array(z.string()).describe("Its base, that item's base, and so on."),
    label: z.string(),
    description: z.string().optional(),
    image: z.string().optional(),
    weight: z.number(),
    price: z.number().optional(),
    category: z.string().optional(),
    rarity: fields.rarity,
    stack: z.number(),
    size: z.tuple([z.number(), z.number()]),
    usable: flag,
    consumed: flag,
    uses: z.number().optional(),
    decayMs: z.number().optional(),
    destroyed: flag,
    state: z.string().optional(),
    equip: z.array(z.string()),
    serial: flag,
    container: z.union([bagSettings, z.string()]).optional(),
    data: anyValue,
  })
  .meta({ title: "ItemType" });

/** A definition with its base, defaults and other spellings resolved. */
export type ItemType = z.output<typeof itemType>;

/** By Mythic's type code, from 1. */
const CATEGORIES = [
  ...["consumable", "weapon", "tool", "ingredient", "collectable", "junk", "special", "evidence", "ammo"],
  ...["container", "gem", "paraphernalia", "wearable", "contraband", "chain", "attachment", "schematic"],
];

const DEFAULTS = { weight: 0, stack: 1, size: [1, 1], equip: [], data: {} } satisfies Partial<ItemType>;

export interface Naming {
  item(name: string): string;
  kind(name: string): string;
}

function stackOf({ stack, isStackable, stackable, maxStack, unique }: ItemDefinition): number | undefined {
  if (stack !== undefined) return stack === true ? Infinity : stack || 1;
  const mythic = isStackable ?? stackable;
  if (unique || mythic === false || mythic === 0) return 1;
  return maxStack ?? (mythic === true || mythic === -1 ? Infinity : mythic);
}

function lifeOf({ decayMs, durability }: ItemDefinition): number | undefined {
  const lifeMs = decayMs ?? (durability && durability * 1000);
  return lifeMs && Math.min(lifeMs, MAX_LIFE_MS);
}

function containerOf(
  { container, ammo, attachments }: ItemDefinition,
  base: ItemType | undefined,
  naming: Naming,
): Settings | string | undefined {
  if (container !== undefined && typeof container !== "object") return naming.kind(String(container));
  const own = container && withItemNames(container, (name) => naming.item(name));
  if (!ammo && !attachments) return own;
  const inherited = typeof base?.container === "object" ? base.container : undefined;
  const magazine = ammo && {
    slots: Math.min(ammo.capacity, 256),
    allow: [naming.item(ammo.item)],
    limits: { [naming.item(ammo.item)]: ammo.capacity },
  };
  const layers: (Settings | undefined)[] = [
    inherited,
    { sealed: true, equipment: attachments },
    magazine,
    own,
  ];
  return layers.reduce<Settings>((lower, upper) => overlay(lower, upper ?? {}), { slots: 0 });
}

function dataOf(definition: ItemDefinition, base: ItemType | undefined): Value {
  const unknown = Object.entries(definition).filter(([key]) => !KNOWN_FIELDS.includes(key));
  const given = isRecord(definition.data) ? definition.data : defined({ data: definition.data });
  return { ...(base?.data as Fields), ...(Object.fromEntries(unknown) as Fields), ...given };
}

export function isIndividual({ container, serial, uses }: Omit<ItemType, "name">): boolean {
  return container !== undefined || Boolean(serial || uses);
}

export function resolveDefinition(
  name: string,
  definition: ItemDefinition,
  base: ItemType | undefined,
  naming: Naming,
): ItemType {
  const { description, image, weight, price, rarity, size, uses, state, serial, equip, type } = definition;
  const own = defined({
    ...{ description, image, weight, price, rarity, size, uses, state, serial },
    category: definition.category ?? (typeof type === "number" ? (CATEGORIES[type - 1] ?? `${type}`) : type),
    stack: stackOf(definition),
    usable: definition.usable ?? definition.isUsable ?? (definition.useable === true || undefined),
    consumed: definition.consumed ?? definition.isRemoved,
    destroyed: definition.destroyed ?? definition.isDestroyed,
    decayMs: lifeOf(definition),
    equip: typeof equip === "string" ? [equip] : equip,
    container: containerOf(definition, base, naming),
  });
  const resolved = {
    ...DEFAULTS,
    ...base,
    ...own,
    name,
    label: definition.label ?? unqualified(name),
    bases: base ? [base.name, ...base.bases] : [],
    data: dataOf(definition, base),
  } as ItemType;
  resolved.stack = isIndividual(resolved) ? 1 : Math.min(resolved.stack, MAX_COUNT);
  return deepFreeze(JSON.parse(JSON.stringify(resolved)) as ItemType);
}
