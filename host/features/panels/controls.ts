/** Every control, with its properties. Checks, modders' types and the reference all come from this table. */
import * as z from "zod";
import { callback } from "../../../sandbox/index.js";
import { colorSchema, fontSchema, imageSchema, playerArgument } from "../../kernel/net/index.js";
import { ANCHORS, type ControlType } from "./shape.js";

const LONGEST_TEXT = 2_000;

const label = z.string().min(1).max(200);
const size = z.number().positive().max(100);
const flag = (about: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(about);
const handler = (...values: z.ZodType[]): z.ZodType =>
  callback([playerArgument, ...values.map((value) => value.describe("value"))]).optional();

/** The name of an asset, as in "wasps:icons/wasp.png". */
export const ASSET = /^[\w.-]{1,64}:(?!image\/|\/)[^:]{1,256}$/;
const image = z
  .string()
  .refine(
    (given) => ASSET.test(given) || imageSchema.safeParse(given).success,
    'expected an image among the mod\'s files, such as "icons/gem.png", an asset such as "my-mod:gem.png", or a base64 data: URL',
  )
  .describe('An image among the mod\'s files, or an asset such as "my-mod:gem.png".');

const key = z
  .union([z.string().max(200), z.number()])
  .optional()
  .describe("Tells it from its neighbours in a list, so that it stays the same control when they change.");
const common = {
  key,
  hidden: flag("It is not drawn, and cannot be used."),
  grow: flag("It takes the room that is left in its row or column."),
  width: size.optional().describe("In em: multiples of the size of the text."),
};
const usable = { ...common, disabled: flag("It is greyed out, with all that is in it.") };
const gap = z.number().min(0).max(10).optional().describe("Between its children, in em.");
const align = z.enum(["start", "center", "end"]).optional();
const box = { ...usable, gap, align, card: flag("Draws a frame around it.") };
const field = { ...usable, label, hideLabel: flag("Only screen readers are given the label.") };
const step = z.number().positive().optional();

export const CONTROLS = {
  panel: z.strictObject({
    id: z.string().min(1).max(100).describe("Describing a panel with this id again changes it."),
    title: label,
    player: z.string().optional().describe("Whose panel it is; everyone's by default."),
    anchor: z.enum(ANCHORS).optional().describe("A place on the HUD. Without it, the panel is a window."),
    width: common.width,
    height: size.optional().describe("In em. As high as its content by default."),
    onClose: handler().describe("The player closed it, or left the game while it was theirs."),
  }),
  group: z.strictObject({ key }),
  row: z.strictObject({ ...box, wrap: flag("What does not fit goes on to another line.") }),
  column: z.strictObject(box),
  list: z.strictObject({
    ...usable,
    gap,
    label,
    height: size.optional().describe("It scrolls beyond this, in em; 14 by default."),
  }),
  table: z.strictObject({
    ...usable,
    columns: z
      .array(z.string().max(200))
      .max(16)
      .describe("The headings. Each child is a row, whose children are its cells."),
  }),
  tabs: z.strictObject({
    ...usable,
    value: z.int().min(0).optional().describe("The number of the open tab, from 0."),
    onChange: handler(z.int()),
  }),
  tab: z.strictObject({ key, hidden: common.hidden, disabled: usable.disabled, label }),
  text: z.strictObject({
    ...common,
    text: z.union([z.string().max(LONGEST_TEXT), z.number().transform(String)]).optional(),
    look: z.enum(["heading", "strong", "muted", "success", "warning", "error"]).optional(),
    size: z.number().min(0.7).max(4).optional().describe("1 is the usual size."),
    color: colorSchema.optional(),
    font: fontSchema.optional(),
    align,
  }),
  image: z.strictObject({
    ...common,
    src: image,
    label: label.optional().describe("What it shows, for those who cannot see it."),
    height: size.optional(),
    pixelated: flag("Keeps the edges of pixel art sharp."),
  }),
  bar: z.strictObject({
    ...common,
    label,
    hideLabel: field.hideLabel,
    value: z.number().describe("From 0 to `max`."),
    max: z.number().positive().optional().describe("1 by default."),
    color: colorSchema.optional(),
  }),
  button: z.strictObject({
    ...usable,
    label,
    icon: image.optional(),
    look: z.enum(["primary", "danger"]).optional(),
    onPress: handler(),
  }),
  checkbox: z.strictObject({ ...field, value: z.boolean().optional(), onChange: handler(z.boolean()) }),
  slider: z.strictObject({
    ...field,
    value: z.number().optional(),
    min: z.number(),
    max: z.number(),
    step: step.describe("1 by default."),
    onChange: handler(z.number()),
  }),
  choice: z.strictObject({
    ...field,
    value: z.string().max(200).optional(),
    options: z.array(z.union([label, z.strictObject({ value: z.string().max(200), label })])).max(200),
    onChange: handler(z.string()),
  }),
  textField: z.strictObject({
    ...field,
    value: z.string().max(LONGEST_TEXT).optional(),
    placeholder: z.string().max(200).optional(),
    maxLength: z.int().min(1).max(LONGEST_TEXT).optional().describe("200 by default."),
    live: flag("Calls `onChange` as the player types, and not only when they have finished."),
    onChange: handler(z.string()),
    onSubmit: handler(z.string()).describe("The player pressed Enter."),
  }),
  numberField: z.strictObject({
    ...field,
    value: z.number().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    step: step.describe("1 by default, which allows only whole numbers."),
    onChange: handler(z.number()),
  }),
  inventory: z.strictObject({
    ...common,
    id: z.string().min(1).max(200).describe("An inventory that is open for the player."),
  }),
  settings: z.strictObject(common),
} satisfies Record<ControlType, z.ZodObject>;

/** The controls that have children, each with the only kind that it takes, if there is one. */
export const CONTAINERS: Partial<Record<ControlType, ControlType | true>> = {
  panel: true,
  group: true,
  row: true,
  column: true,
  list: true,
  tab: true,
  table: "row",
  tabs: "tab",
};

export const isHandler = (name: string): boolean => /^on[A-Z]/.test(name);
