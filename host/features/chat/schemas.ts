import * as z from "zod";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { plainOf, spansOf } from "./wording.js";
import { colorSchema, fontSchema, recipientsSchema } from "../../kernel/net/index.js";

export const NAME_CHARS = 64;

const speaker = z.string().describe("speaker");
const text = z.string().describe("text");

const prefix = z
  .string()
  .max(24)
  .regex(
    /^[^\s\p{L}\p{N}]\S*$/u,
    'expected a prefix that starts with a sign and has no spaces, such as "/me"',
  )
  .refine((value) => value !== "/", 'expected more than "/", which starts a command');

const span = z
  .strictObject({ text: z.string(), color: colorSchema.optional(), bold: z.boolean().optional() })
  .meta({ title: "ChatSpan" });
const spans = z.array(z.union([z.string(), span])).max(32);
export const textSchema = z.union([z.string(), spans]);

const format = z
  .union([
    z.string().max(120),
    spans.refine((value) => plainOf(value).length <= 120, "expected 120 characters at most"),
  ])
  .refine(
    (value) => spansOf(value).flatMap((one) => one.text.split("{text}").slice(1)).length === 1,
    'expected "{text}" once, as in "{name}: {text}"',
  );

const heard = z
  .object({
    listener: z.string(),
    speaker: z.string().describe("Empty if no player speaks."),
    text: z.string(),
    data: anyValue.optional(),
  })
  .meta({ title: "ChatHearing" });

export const classSchema = z
  .strictObject({
    id: z.string().regex(/^[\w.:-]{1,64}$/, "expected up to 64 letters, digits and . : _ -"),
    label: z.string().max(64).optional().describe("Its name in hints."),
    prefix: z
      .union([prefix, z.array(prefix).max(8)])
      .optional()
      .describe(
        'What a player types first, such as "/me". The longest that matches wins, in any letter case.',
      ),
    noSpaceAfter: z
      .boolean()
      .optional()
      .describe('Lets text follow a prefix that ends in a sign at once: "//hi".'),
    format: format.optional().describe('With {name}, {text} and {to}. "{name}: {text}" by default.'),
    color: z
      .union([colorSchema, callback([speaker, text], colorSchema)])
      .optional()
      .describe("A CSS colour, or a function that gives one for each message of a player."),
    font: fontSchema.optional(),
    range: z
      .number()
      .min(0)
      .optional()
      .describe("How far from the speaker it is heard; everywhere by default."),
    canHear: callback([speaker, z.string().describe("listener"), text], z.boolean())
      .optional()
      .describe("Asked for each other player in range."),
    canSay: callback([speaker, text], z.union([z.boolean(), z.string()]))
      .optional()
      .describe("False, or a sentence for the speaker, refuses the message."),
    wording: callback([heard.describe("message")], textSchema.optional())
      .optional()
      .describe("Gives the text that one listener gets in place of the message's; undefined for the same."),
    deadCanSpeak: z.boolean().optional(),
    anonymous: z.boolean().optional().describe("No client is told who spoke."),
    direct: z.boolean().optional().describe("The first word names the one player who hears it."),
    timestamp: z.boolean().optional().describe("Shows the time of day beside it."),
  })
  .meta({ title: "ChatClass" });

export const sendSchema = z
  .strictObject({
    class: z.string().optional().describe('"say" if it has a speaker or a name, and otherwise "system".'),
    to: recipientsSchema.optional().describe("The only players who get it, whatever its class's range."),
    speaker: z.string().optional().describe('The player in whose name it is said. Needs "chat.speak".'),
    name: z.string().max(NAME_CHARS).optional().describe("Who it is from, where no player speaks."),
    anonymous: z.boolean().optional(),
    color: colorSchema.optional().describe("In place of its class's."),
    data: anyValue
      .optional()
      .describe("Goes with the message to hooks, to `wording` and to every listener's client."),
  })
  .meta({ title: "ChatSendOptions" });

export type ClassDefinition = z.output<typeof classSchema>;
export type SendOptions = z.output<typeof sendSchema>;
