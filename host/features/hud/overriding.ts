/** The game's bars and menus as rows that mods patch. */
import * as z from "zod";
import { colorSchema } from "../../kernel/net/index.js";
import { barSchema, type MenuDefinition, menuSchema } from "./schemas.js";
import type { BarLook } from "./shape.js";

export type BarRow = BarLook & { hidden?: boolean };

const flag = z.boolean().optional();

export function barRow(): z.ZodObject {
  const { label, color, priority, smoothMs, idleMs } = barSchema.shape;
  return z.strictObject({
    label,
    color,
    priority: priority.unwrap(),
    smoothMs: smoothMs.unwrap(),
    idleMs,
    hidden: flag,
  });
}

interface ItemRow {
  label: string;
  description?: string | undefined;
  color?: string | undefined;
  hidden?: boolean;
  disabled?: boolean;
}

export interface MenuRow {
  title: string;
  text?: string | undefined;
  /** By the label that the game gave each. */
  items: Record<string, ItemRow>;
  hidden?: boolean;
  /** Mods' menus, as "mod/id", whose items follow the game's. */
  include?: string[];
  /** A mod's menu that is shown in its place. */
  replacedBy?: string;
}

const MAX_INCLUDED = 16;

export function menuRow(): z.ZodObject {
  const { title, text, items } = menuSchema.shape;
  const { label, description } = items.element.shape;
  const item = z.strictObject({
    label,
    description,
    color: colorSchema.optional(),
    hidden: flag,
    disabled: flag,
  });
  return z.strictObject({
    title,
    text,
    items: z.record(z.string(), item),
    hidden: flag,
    include: z.array(z.string()).max(MAX_INCLUDED).optional(),
    replacedBy: z.string().optional(),
  });
}

export function rowOfMenu({ title, text, items }: MenuDefinition): MenuRow {
  const rows = items.map(({ label, description, color }) => [label, { label, description, color }] as const);
  return { title, text, items: Object.fromEntries(rows) };
}

/** A row that a patch has removed hides its item. */
export function patchedItems(
  { items }: MenuDefinition,
  rows: MenuRow["items"] | undefined,
): MenuDefinition["items"] {
  if (!rows) return items;
  // Items with the same label share a row, which holds the last one's words.
  const originals = rowOfMenu({ id: "", title: "", items }).items;
  return items.flatMap((item) => {
    const row = Object.hasOwn(rows, item.label) ? rows[item.label] : undefined;
    if (!row || row.hidden) return [];
    const field = (name: "description" | "color"): string | undefined =>
      row[name] === originals[item.label]![name] ? item[name] : row[name];
    const enabled = row.disabled ? false : item.enabled;
    return [{ ...item, label: row.label, description: field("description"), color: field("color"), enabled }];
  });
}
