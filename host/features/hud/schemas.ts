import * as z from "zod";
import { callback } from "../../../sandbox/index.js";
import {
  colorSchema,
  imageSchema,
  playerArgument,
  positionSchema,
  recipientsSchema,
} from "../../kernel/net/index.js";

const HOUR_MS = 3_600_000;
const FARTHEST = 1_000_000;

export const idSchema = z.string().min(1).max(100);
const label = z.string().max(100);
const duration = z.number().min(0).max(HOUR_MS);
const condition = z.union([z.boolean(), callback([playerArgument], z.boolean())]);

const conditions = {
  visible: condition.optional().describe("Whether a player is shown it at all."),
  enabled: condition.optional().describe("Whether a player can use it; if not, it is greyed out."),
};

export const barSchema = z
  .strictObject({
    id: idSchema,
    player: z.string().optional().describe("Whose bar it is; everyone's by default."),
    value: z.number().optional().describe("From 0 to `max`."),
    max: z.number().positive().optional().describe("1 by default."),
    label: label.optional(),
    color: colorSchema.optional(),
    priority: z.number().optional().describe("Higher is drawn first; 0 by default."),
    smoothMs: duration.optional().describe("How long it takes to glide to a new value; 250 by default."),
    idleMs: duration.optional().describe("It fades when it has not changed for this long; never by default."),
  })
  .meta({ title: "HudBar" });

const cancelReasonSchema = z.enum(["cancelled", "replaced", "moved", "died", "left"]);

export const actionSchema = z
  .strictObject({
    label,
    durationMs: duration,
    color: colorSchema.optional(),
    cancellable: z.boolean().optional().describe("Whether the player may cancel it; true by default."),
    maxDistance: z
      .number()
      .min(0)
      .optional()
      .describe("It is cancelled if the player moves further than this."),
    onDone: callback([playerArgument]).optional(),
    onCancel: callback([playerArgument, cancelReasonSchema.describe("reason")]).optional(),
  })
  .meta({ title: "HudAction" });

export const notificationTextSchema = z.string().min(1).max(300);

export const notifySchema = z
  .strictObject({
    to: recipientsSchema.optional().describe("Everyone by default."),
    kind: z.enum(["info", "success", "warning", "error"]).optional(),
    durationMs: z.number().positive().max(60_000).optional().describe("5,000 by default."),
  })
  .meta({ title: "NotifyOptions" });

const menuItemSchema = z
  .strictObject({
    label,
    description: z.string().max(300).optional(),
    icon: imageSchema.optional().describe("An image among the mod's files, or a base64 data: URL."),
    color: colorSchema.optional(),
    ...conditions,
    keepOpen: z.boolean().optional().describe("Leaves the menu open when it is chosen."),
    onSelect: callback([playerArgument]).optional(),
  })
  .meta({ title: "MenuItem" });

export const menuSchema = z
  .strictObject({
    id: idSchema,
    title: label,
    text: z.string().max(2_000).optional(),
    items: z.array(menuItemSchema).max(64),
    onClose: callback([playerArgument]).optional(),
  })
  .meta({ title: "Menu" });

/** "e" and "1" are short for "KeyE" and "Digit1". */
export function keyCode(key: string): string {
  return key.length > 1 ? key : /\d/.test(key) ? `Digit${key}` : `Key${key.toUpperCase()}`;
}

const promptOptionSchema = z
  .strictObject({
    label,
    key: z
      .string()
      .regex(
        /^(?:[a-z\d]|[A-Z][A-Za-z\d]{0,23})$/,
        'expected a letter, a digit or a key code such as "Space"',
      )
      .optional()
      .describe('A letter, a digit or a KeyboardEvent.code; "E" by default.'),
    holdMs: duration.optional().describe("How long the key must be held; a tap by default."),
    ...conditions,
    onSelect: callback([playerArgument]).optional(),
  })
  .meta({ title: "PromptOption" });

export const promptSchema = z
  .strictObject({
    id: idSchema.optional().describe("Made from the position by default."),
    position: positionSchema,
    label: label.optional(),
    options: z.array(promptOptionSchema).max(8).optional(),
    distance: z
      .number()
      .positive()
      .max(FARTHEST)
      .optional()
      .describe("Within which it can be used; 2.5 by default."),
    viewDistance: z
      .number()
      .positive()
      .max(FARTHEST)
      .optional()
      .describe("Within which it is seen; twice `distance` by default, and never less than `distance`."),
    scale: z.number().min(0.25).max(4).optional(),
    to: recipientsSchema.optional().describe("The only players who have it; everyone by default."),
    temporary: z.boolean().optional().describe("It goes by itself when nobody has seen it for a while."),
  })
  .meta({ title: "WorldPrompt" });

export type BarChange = z.output<typeof barSchema>;
export type ActionDefinition = z.output<typeof actionSchema>;
export type CancelReason = z.output<typeof cancelReasonSchema>;
export type NotifySettings = z.output<typeof notifySchema>;
export type MenuDefinition = z.output<typeof menuSchema>;
export type PromptDefinition = z.output<typeof promptSchema>;
export type Condition = z.output<typeof condition> | undefined;
