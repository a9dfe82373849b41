// Other inventories' ways of describing items, how each is recognised, and what it means in Modyard's own fields.
import * as z from "zod";
import { isRecord, quote } from "../../../kernel/text/index.js";
import { defined } from "../model/settings.js";

export const DIALECTS = ["modyard", "mythic", "ox_inventory", "qb-core"] as const;
export type Dialect = (typeof DIALECTS)[number];

export const loadOptions = z
  .strictObject({
    dialect: z.enum(DIALECTS).optional().describe("Whose way the file is written in. Recognised by default."),
  })
  .optional()
  .describe("options");

type Item = Record<string, unknown>;
type Foreign = "ox_inventory" | "qb-core";

/** The sections of ox_inventory's weapons.lua, with the category of each. */
export const OX_SECTIONS = new Map([
  ["Weapons", "weapon"],
  ["Ammo", "ammo"],
  ["Components", "attachment"],
  ["Tints", "attachment"],
]);

/** Fields that only Modyard or Mythic has. */
const MYTHIC_FIELDS = ["isStackable", "stackable", "maxStack", "isUsable", "isRemoved", "isDestroyed"];
const OWN_FIELDS = [...MYTHIC_FIELDS, "base", "usable", "consumed", "uses", "decayMs", "destroyed", "equip"];
const OUTWEIGHS = 10;
/** As seconds, a smaller `durability` than this would ruin an item at once. */
const LEAST_LIKELY_SECONDS = 10;

const field = (value: unknown, name: string): unknown => (isRecord(value) ? value[name] : undefined);
const isOwn = (item: Item): boolean =>
  typeof item.stack === "number" || OWN_FIELDS.some((name) => name in item);
const positive = (value: unknown): number | undefined =>
  typeof value === "number" && value > 0 ? value : undefined;
/** Databases write true and false as 1 and 0. */
const flagOf = (value: unknown): unknown => (value === 0 || value === 1 ? value === 1 : value);

/** Whether ox_inventory would do something when the item is used, and so consumes one by default. */
function hasOxEffect({ client, server }: Item): boolean {
  return Boolean(
    field(client, "status") ?? field(client, "usetime") ?? field(client, "export") ?? field(server, "export"),
  );
}

/** The dialect that an item is certainly in. `alone` asks for proof that holds among Modyard's own items too. */
function markOf(item: Item, alone: boolean): Foreign | undefined {
  if (MYTHIC_FIELDS.some((name) => name in item)) return undefined;
  if (typeof item.ammoname === "string" && (!alone || "durability" in item)) return "ox_inventory";
  if (isOwn(item)) return undefined;
  if ("useable" in item && "unique" in item) return "qb-core";
  if (alone) return undefined;
  if (typeof item.stack === "boolean" || hasOxEffect(item)) return "ox_inventory";
  return "shouldClose" in item || item.unique === false ? "qb-core" : undefined;
}

/**
 * The dialect that a file is certainly in; or else the one that it may be in, if that would change an item which
 * says nothing. A few items pasted in from elsewhere do not hide a dialect.
 */
export function recognise(items: readonly Item[]): { certain?: Foreign; likely?: Foreign } {
  const marks = items.flatMap((item) => markOf(item, false) ?? []);
  const ox = marks.filter((mark) => mark === "ox_inventory").length;
  const [dialect, count] =
    ox * 2 > marks.length ? ["ox_inventory" as const, ox] : ["qb-core" as const, marks.length - ox];
  if (count === 0) return {};
  const against = marks.length - count + items.filter(isOwn).length;
  if (count > against * OUTWEIGHS) return { certain: dialect };
  const isSilent = (item: Item): boolean => !isOwn(item) && !("stack" in item) && !dialectOf(item);
  return items.some(isSilent) ? { likely: dialect } : {};
}

/** The field that suggests a dialect which the item is not being read in, and a sentence about it. */
export function doubtAbout(item: Item): [field: string, message: string] | undefined {
  if (MYTHIC_FIELDS.some((name) => name in item)) return undefined;
  const about = (name: string, reading: string, dialect: Foreign): [string, string] => [
    name,
    `"${name}" of ${quote(String(item.name))} ${reading}. If the file is from ${dialect}, name the dialect "${dialect}"; if not, "modyard".`,
  ];
  const seconds = positive(item.durability) ?? Infinity;
  if (seconds < LEAST_LIKELY_SECONDS && !("decayMs" in item))
    return about(
      "durability",
      `is read as a life of ${seconds} s, not as wear for each shot`,
      "ox_inventory",
    );
  const ox =
    ["degrade", "consume", "ammoname"].find((name) => name in item) ??
    (hasOxEffect(item) && ("client" in item ? "client" : "server"));
  if (ox) return about(ox, "is only kept as data", "ox_inventory");
  if (typeof item.close === "boolean" && !("stack" in item))
    return about("close", "is only kept as data, and the item does not stack", "ox_inventory");
  if (item.unique === false && !("stack" in item))
    return about("unique", "does not make it stack", "qb-core");
  return "useable" in item && !("usable" in item)
    ? about("useable", 'is read as "usable"', "qb-core")
    : undefined;
}

function fromOx(item: Item, section: string | undefined): Item {
  const wear = positive(item.durability);
  const isWeapon = section
    ? section === "weapon"
    : "ammoname" in item || (wear !== undefined && !("consume" in item));
  const wears = isWeapon && !item.throwable;
  const consume = typeof item.consume === "number" ? item.consume : hasOxEffect(item) ? 1 : undefined;
  const share = wears ? wear && wear / 100 : positive(consume! < 1 && consume);
  const minutes = positive(item.degrade);
  const image = field(item.client, "image");
  return defined({
    stack: !wears,
    category: "type" in item ? undefined : (section ?? (isWeapon ? "weapon" : undefined)),
    image: typeof image === "string" ? image : undefined,
    usable: consume === undefined ? undefined : true,
    consumed: consume! >= 1 || (isWeapon && !wears) ? true : undefined,
    // A last use that finds less than a whole share left still happens.
    uses: share && Math.max(1, Math.ceil(1 / share - 1e-9)),
    decayMs: minutes && minutes * 60_000,
    destroyed: item.decay === true ? true : undefined,
  });
}

function fromQb({ unique, useable, type }: Item): Item {
  const isUnique = flagOf(unique) ?? false;
  return defined({
    // What is neither true nor false is passed on, to be reported.
    stack: typeof isUnique === "boolean" ? !isUnique && type !== "weapon" : isUnique,
    usable: flagOf(useable),
  });
}

/** Fields that would be misread, or taken for slips, if they stayed beside Modyard's own. */
const SET_ASIDE: Record<Foreign, readonly string[]> = {
  ox_inventory: ["durability", "ammoname", "degrade", "decay", "consume", "close", "client", "server"],
  "qb-core": ["unique", "useable", "shouldClose", "ammotype", "durability", "decay", "delete", "created"],
};

/** The dialect to read one item in, where its file's is unknown. */
export const dialectOf = (item: Item): Dialect | undefined => markOf(item, true);

/** An item in Modyard's own fields. Those that it has already stand, and the dialect's are kept in `data`. */
export function translate(item: Item, dialect: Dialect | undefined, section?: string): Item {
  if (dialect !== "ox_inventory" && dialect !== "qb-core") return item;
  const fields = Object.entries(item);
  const aside = fields.filter(([name]) => SET_ASIDE[dialect].includes(name));
  const own = Object.fromEntries(fields.filter(([name]) => !SET_ASIDE[dialect].includes(name)));
  const meant = dialect === "qb-core" ? fromQb(item) : fromOx(item, section);
  const data = {
    ...Object.fromEntries(aside),
    ...(isRecord(item.data) ? item.data : defined({ data: item.data })),
  };
  return { ...meant, ...own, ...(own.stack === 0 && { stack: false }), ...(aside.length > 0 && { data }) };
}

/** What of an item's meaning in its dialect cannot be carried over. */
export function lossIn(
  item: Item,
  dialect: Dialect | undefined,
): [field: string, message: string] | undefined {
  if (dialect !== "ox_inventory") return undefined;
  const name = quote(String(item.name));
  const odd = ["degrade", "consume", "durability"].find((key) => item[key] && typeof item[key] !== "number");
  if (odd) return [odd, `"${odd}" of ${name} is not a number, so it is only kept as data.`];
  const { consume } = item;
  return positive(consume)! > 1
    ? ["consume", `Using ${name} removes one, not ${consume}. Remove the rest in its use handler.`]
    : undefined;
}
